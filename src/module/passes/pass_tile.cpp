// Relies on llvmpipe's rule of coverage: a pixel is inside where each edge's value is above 0.
#include "module/passes/pass_tile.h"

#include <algorithm>
#include <span>

#include "module/llvmpipe/tile.h"

namespace rasterpos::pass {
namespace {

constexpr int kBlock = 4;
constexpr size_t kTileRowBytes = TILE_SIZE * sizeof(uint32_t);
// Each starts at the area's left edge.
using Rows = std::array<BitRow, TILE_SIZE>;

std::span<const lp_rast_plane> edges_of(const lp_rast_triangle* triangle) { return {GET_PLANES(triangle), 3}; }

int64_t value_at(const lp_rast_plane& edge, int x, int y) {
  return edge.c + int64_t{edge.dcdy} * y - int64_t{edge.dcdx} * x;
}

Cover cover_of(const lp_rast_plane& edge, const Rect& area) {
  const auto [least, most] =
      std::minmax({value_at(edge, area.x0, area.y0), value_at(edge, area.x1 - 1, area.y0),
                   value_at(edge, area.x0, area.y1 - 1), value_at(edge, area.x1 - 1, area.y1 - 1)});
  if (least > 0) return Cover::kAll;
  return most > 0 ? Cover::kSome : Cover::kNone;
}

BitRow first_pixels(int64_t count) {
  if (count <= 0) return 0;
  return count >= kBitRowWidth ? ~BitRow{0} : ~(~BitRow{0} >> count);
}

void cover(const lp_rast_triangle* triangle, const Rect& area, std::span<BitRow> rows) {
  std::ranges::fill(rows, first_pixels(area.width()));
  for (const lp_rast_plane& edge : edges_of(triangle)) {
    if (cover_of(edge, area) == Cover::kAll) continue;
    int64_t value = value_at(edge, area.x0, area.y0);
    for (BitRow& row : rows) {
      if (edge.dcdx > 0) {
        row &= first_pixels((value + edge.dcdx - 1) / edge.dcdx);
      } else if (value <= 0) {
        row &= edge.dcdx == 0 ? 0 : ~first_pixels(value / edge.dcdx + 1);
      }
      value += edge.dcdy;
    }
  }
}

BitRow unequal_samples(const uint8_t* texels, ptrdiff_t sample_stride, int width) {
  BitRow unequal = 0;
  for (int sample = 1; sample < LP_MAX_SAMPLES; ++sample) {
    const auto* first = reinterpret_cast<const uint32_t*>(texels);
    const auto* other = reinterpret_cast<const uint32_t*>(texels + sample * sample_stride);
    if (std::memcmp(first, other, width * sizeof(uint32_t)) == 0) continue;
    for (int x = 0; x < width; ++x) unequal |= BitRow{first[x] != other[x]} << (kBitRowWidth - 1 - x);
  }
  return unequal;
}

// Takes the pixels whose samples differ out of the rows, and gives them to the shader. False if there are none.
bool shade_unequal_samples(const lp_rasterizer_task* task, const Command& command, const Rect& area, Surface texels,
                           std::span<BitRow> rows) {
  constexpr int kBlocksAcross = TILE_SIZE / kBlock;
  std::array<uint16_t, size_t{kBlocksAcross} * kBlocksAcross> masks{};
  for (int row = 0; row < area.height(); ++row) {
    BitRow unequal = rows[row] & unequal_samples(texels.at(0, row, 4), command.sample_stride, area.width());
    rows[row] ^= unequal;
    for (const int y = area.y0 + row - static_cast<int>(task->y); unequal != 0; unequal &= unequal - 1) {
      const int x = area.x0 + kBitRowWidth - 1 - std::countr_zero(unequal) - static_cast<int>(task->x);
      masks[y / kBlock * kBlocksAcross + x / kBlock] |= 1U << (y % kBlock * kBlock + x % kBlock);
    }
  }
  std::array<lp_jit_block, masks.size()> blocks;
  size_t count = 0;
  for (uint32_t i = 0; i < masks.size(); ++i) {
    if (masks[i] != 0) blocks[count++] = {masks[i], i % kBlocksAcross * kBlock, i / kBlocksAcross * kBlock};
  }
  if (count == 0) return false;
  const lp_rast_shader_inputs* inputs = &command.triangle->inputs;
  const auto vectors = [](const float(*plane)[4]) { return reinterpret_cast<const Vec4*>(plane); };
  run_fragment_function(task, task->state, RAST_EDGE_TEST, inputs->frontfacing,
                        {vectors(GET_A0(inputs)), vectors(GET_DADX(inputs)), vectors(GET_DADY(inputs))},
                        std::span(blocks).first(count));
  return true;
}

void look_up(const ByteTables& tables, Surface colors, const Rect& area) {
  const auto mapped = [&](uint32_t word) {
    return uint32_t{tables[0][word & 0xff]} | uint32_t{tables[1][word >> 8 & 0xff]} << 8 |
           uint32_t{tables[2][word >> 16 & 0xff]} << 16 | uint32_t{tables[3][word >> 24]} << 24;
  };
  for (int y = 0; y < area.height(); ++y) {
    const std::span row(reinterpret_cast<uint32_t*>(colors.at(0, y, 4)), area.width());
    // Most of a toolkit's picture is of one colour.
    if (std::equal(row.begin() + 1, row.end(), row.begin())) {
      std::ranges::fill(row, mapped(row[0]));
    } else {
      std::ranges::transform(row, row.begin(), mapped);
    }
  }
}

void recolour(const Command& command, Surface texels, const Rect& area, Surface colors) {
  command.writers->swizzle(command.swizzle, {texels.origin, texels.stride, area.width(), area.height()}, colors);
  if (command.tables) look_up(*command.tables, colors, area);
}

bool change_nothing(const FragmentOps& ops, Surface colors, const Rect& area) {
  const auto keeps = [](BlendFactor factor) {
    return factor == BlendFactor::kOne || factor == BlendFactor::kOneMinusSourceAlpha;
  };
  const bool zero_changes_nothing =
      ops.alpha_reference != 0 || (!ops.depth_write && keeps(ops.destination_color) && keeps(ops.destination_alpha));
  static constexpr std::array<uint8_t, kTileRowBytes> kZeros{};
  for (int y = 0; y < area.height() && zero_changes_nothing; ++y) {
    if (std::memcmp(colors.at(0, y, 4), kZeros.data(), area.width() * sizeof(uint32_t)) != 0) return false;
  }
  return zero_changes_nothing;
}

// Rows that lie far apart are not fetched ahead by the processor.
void prefetch(Surface pixels, const Rect& area) {
  constexpr int kPixelsInLine = 16;
  for (int y = 0; y < area.height(); ++y) {
    for (int x = 0; x < area.width(); x += kPixelsInLine) __builtin_prefetch(pixels.at(x, y, 4));
  }
}

}  // namespace

Cover cover_of(const lp_rast_triangle* triangle, const Rect& area) {
  Cover least = Cover::kAll;
  for (const lp_rast_plane& edge : edges_of(triangle)) least = std::min(least, cover_of(edge, area));
  return least;
}

void draw_tile(const lp_rasterizer_task* task, const void* data) {
  const Command& command = *static_cast<const Command*>(data);
  if (command.triangle->inputs.disable) return;
  const Tile tile = tile_buffers(task, /*top_row_first=*/false).first;
  const Rect& box = command.fragments.area;
  Fragments fragments = command.fragments;
  fragments.area = intersect(box, tile.owned);
  const Rect& area = fragments.area;
  const Surface texels = command.texels.from(area.x0 - box.x0, area.y0 - box.y0, 4);
  prefetch(texels, area);

  Rows all_rows;
  const std::span rows = std::span(all_rows).first(area.height());
  cover(command.triangle, area, rows);
  const bool has_shaded = command.sample_stride != 0 && shade_unequal_samples(task, command, area, texels, rows);
  if (!has_shaded && fragments.ops.only_store() && cover_of(command.triangle, area) == Cover::kAll)
    return recolour(command, texels, area, tile.color.from(area.x0, area.y0, 4));

  alignas(64) std::array<uint8_t, kTileRowBytes * TILE_SIZE> words;
  const Surface colors{words.data(), kTileRowBytes};
  const Surface in_area = colors.from(area.x0 - tile.owned.x0, area.y0 - tile.owned.y0, 4);
  recolour(command, texels, area, in_area);
  if (!change_nothing(fragments.ops, in_area, area))
    command.writers->masked_image(tile, fragments, colors, rows.data());
}

}  // namespace rasterpos::pass
