#include "fragments/atlas.h"

#include <array>

#include "support/allocation.h"
#include "util/u_sampler.h"

namespace rasterpos {
namespace {

struct Shape {
  pipe_format format;
  uint16_t height;
};

// Powers of two, so that texture coordinates are exact. Together they take 6.5 MB.
constexpr int kWidth = 1024;
constexpr std::array<Shape, static_cast<size_t>(TexelKind::kEnd)> kShapes{{
    {PIPE_FORMAT_R8_UNORM, 512},
    {PIPE_FORMAT_R8G8B8A8_UNORM, 512},
    {PIPE_FORMAT_R32G32B32A32_FLOAT, 128},
    {PIPE_FORMAT_R32_FLOAT, 512},
}};

}  // namespace

bool Atlas::create_once(pipe_context* pipe, TexelKind kind) {
  if (view_) return true;
  pipe_resource shape{};
  shape.target = PIPE_TEXTURE_2D;
  shape.format = kShapes[static_cast<size_t>(kind)].format;
  shape.width0 = kWidth;
  shape.height0 = kShapes[static_cast<size_t>(kind)].height;
  shape.depth0 = shape.array_size = 1;
  shape.bind = PIPE_BIND_SAMPLER_VIEW;
  pipe_resource* texture = may_allocate() ? pipe->screen->resource_create(pipe->screen, &shape) : nullptr;
  if (!texture) return false;

  pipe_sampler_view whole{};
  u_sampler_view_default_template(&whole, texture, texture->format);
  if (may_allocate()) view_ = pipe->create_sampler_view(pipe, texture, &whole);
  pipe_resource_reference(&texture, nullptr);
  return view_ != nullptr;
}

std::optional<Rect> Atlas::claim(int width, int height) {
  if (shelf_.x1 + width > kWidth) shelf_ = {0, shelf_.y1, 0, shelf_.y1};
  const Rect place{shelf_.x1, shelf_.y0, shelf_.x1 + width, shelf_.y0 + height};
  if (place.y1 > view_->texture->height0) return std::nullopt;
  shelf_.x1 = place.x1;
  shelf_.y1 = std::max(shelf_.y1, place.y1);
  return place;
}

Surface Atlas::texels() const {
  const struct llvmpipe_resource* texture = llvmpipe_resource(view_->texture);
  return {static_cast<uint8_t*>(texture->tex_data), texture->row_stride[0]};
}

}  // namespace rasterpos
