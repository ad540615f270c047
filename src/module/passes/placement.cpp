#include "module/passes/placement.h"

#include <cmath>

namespace rasterpos::pass {
namespace {

// From a texel's centre. The 8-bit filter rounds a coordinate to 1/256 of a texel.
constexpr double kMostForNearest = 0.25;
constexpr double kMostForLinear = 1.0 / 512;

// Where the first pixel of the box reads along one axis, and how that moves with the pixel.
struct TexelWalk {
  int first = 0;
  int step = 0;
};

std::optional<TexelWalk> walk_of(const Facts& facts, const Lookup& lookup, const Rect& box, unsigned axis) {
  const Coordinate& coordinate = lookup.coordinates[axis];
  const std::optional<Plane> plane = facts.plane_of(coordinate.input);
  if (!plane) return std::nullopt;
  const double size = facts.value_of({Fact::Kind::kTextureSize, lookup.texture, axis}).value_or(0);
  const double unit = lookup.is_normalized ? size : 1;
  const auto texel_at = [&](int x, int y) { return (plane->at(x, y) * coordinate.scale + coordinate.bias) * unit; };

  // Interpolating rounds two products, two sums and the division by w. The sampler rounds once more.
  const double largest = std::abs(plane->at_origin) + std::abs(plane->per_x) * box.x1 + std::abs(plane->per_y) * box.y1;
  const double per_input = 4 * kRoundingError * std::abs(coordinate.scale) + coordinate.error_per_input;
  const double rounding = (largest * per_input + coordinate.error) * unit + kRoundingError * size;
  const double most = (lookup.is_filtered ? kMostForLinear : kMostForNearest) - rounding;

  const double first = std::floor(texel_at(box.x0, box.y0));
  const int step = axis == 1 && plane->per_y * coordinate.scale < 0 ? -1 : 1;
  for (const int y : {box.y0, box.y1 - 1}) {
    for (const int x : {box.x0, box.x1 - 1}) {
      const double index = first + step * (axis == 0 ? x - box.x0 : y - box.y0);
      const bool is_centred = std::abs(texel_at(x, y) - (index + 0.5)) < most;
      if (!is_centred || index < 0 || index >= size) return std::nullopt;
    }
  }
  return TexelWalk{static_cast<int>(first), step};
}

}  // namespace

std::optional<Placement> place(const Facts& facts, const Lookup& lookup, const Rect& box) {
  const std::optional<TexelWalk> across = walk_of(facts, lookup, box, 0);
  const std::optional<TexelWalk> down = across ? walk_of(facts, lookup, box, 1) : std::nullopt;
  if (!down) return std::nullopt;
  return Placement{across->first - box.x0, down->first - down->step * box.y0, down->step};
}

Surface texels_under(const Facts& facts, const Lookup& lookup, const Placement& placement, const Rect& box) {
  const lp_jit_texture& texture = facts.state().jit_resources.textures[lookup.texture];
  const unsigned level = facts.first_level(lookup.texture);
  const Surface image{static_cast<uint8_t*>(const_cast<void*>(texture.base)) + texture.mip_offsets[level],
                      static_cast<ptrdiff_t>(texture.row_stride[level])};
  return {image.at(box.x0 + placement.left, box.y0 * placement.row_step + placement.first_row, 4),
          image.stride * placement.row_step};
}

}  // namespace rasterpos::pass
