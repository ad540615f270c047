#include "module/llvmpipe/target.h"

namespace rasterpos {

MappedTarget::MappedTarget(gl_context* ctx, const Target& target, const Rect& area, bool colors, bool depth) {
  const pipe_framebuffer_state& framebuffer = bound_framebuffer(ctx);
  Tile& first = tiles_.first;
  first.samples = static_cast<int>(std::max(ctx->st->state.fb_num_samples, 1U));
  size_t count = 0;
  const auto map = [&](const pipe_surface* buffer, ptrdiff_t& plane) {
    const Mapping& mapping =
        mappings_[count++].emplace(ctx->pipe, TextureLayer::of(buffer), target.whole.y1, target.top_row_first, area);
    mapped_ = mapped_ && mapping.mapped();
    plane = mapping.plane();
    return mapping.surface();
  };
  if (depth) first.depth = map(framebuffer.zsbuf, first.depth_plane);
  for (unsigned i = 0; colors && i < framebuffer.nr_cbufs; ++i)
    (i == 0 ? first.color : tiles_.more[tiles_.more_count++]) = map(framebuffer.cbufs[i], first.color_plane);
}

std::optional<DepthStencilLayout> depth_stencil_layout(pipe_format format) {
  using Layout = DepthStencilLayout;
  switch (format) {
    case PIPE_FORMAT_Z24_UNORM_S8_UINT:
    case PIPE_FORMAT_Z24X8_UNORM: return Layout{4, DepthFormat::kUnorm24Low, 3};
    case PIPE_FORMAT_S8_UINT_Z24_UNORM:
    case PIPE_FORMAT_X8Z24_UNORM: return Layout{4, DepthFormat::kUnorm24High, 0};
    case PIPE_FORMAT_Z16_UNORM: return Layout{2, DepthFormat::kUnorm16, 0};
    case PIPE_FORMAT_Z32_UNORM: return Layout{4, DepthFormat::kUnorm32, 0};
    case PIPE_FORMAT_Z32_FLOAT: return Layout{4, DepthFormat::kFloat32, 0};
    case PIPE_FORMAT_Z32_FLOAT_S8X24_UINT: return Layout{8, DepthFormat::kFloat32, 4};
    case PIPE_FORMAT_S8_UINT: return Layout{1, DepthFormat::kNone, 0};
    default: return std::nullopt;
  }
}

}  // namespace rasterpos
