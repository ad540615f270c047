#include "module/calls/draw_image.h"

#include "kernels/pixels/immediate.h"
#include "module/fragments/direct_state.h"
#include "module/llvmpipe/workers.h"
#include "support/rounding.h"

extern "C" {
#include "main/pixel.h"
}

namespace rasterpos {
namespace {

// Above this, waiting for llvmpipe and copying once is cheaper than copying twice.
constexpr int64_t kMostQueuedBytes = 512 << 10;
// Below this, the fragment function is done with depths before the direct writers could wait for llvmpipe.
constexpr int64_t kLeastDirectDepths = 16 << 10;

bool suits_queue(const Rect& area, const Converter& converter) {
  return area.pixels() * converter.texel_bytes() <= kMostQueuedBytes || !rasterpos_takes(RASTERPOS_UNQUEUED_IMAGES);
}

// Calls draw(tiles) for bands of the area, from any thread.
template <class Draw>
bool draw_now(Module& module, const MappedTarget& buffers, const Rect& area, Draw draw) {
  constexpr int kBandHeight = 64;
  if (!buffers.mapped()) return false;
  share_out(module.ctx->screen, area, area.width(), kBandHeight, [&](const Rect& band) { draw(buffers.owning(band)); });
  return true;
}

bool shade(Module& module, const ImageDraw& draw, const Rect& area, TexelKind kind, const Converter& converter) {
  if (!module.fragment_stage.bind(kind)) return false;
  const Rect quads = module.scene.use_fragment_function_on(area);
  const PlacedImage image{draw.image, draw.placement, converter};
  if (!suits_queue(area, converter)) return module.scene.shade_now(image);
  return module.queue.push({.ops = {}, .area = draw.placement.covered(quads)}, image, quads);
}

bool draw_colors(Module& module, const ImageDraw& draw, const Rect& area) {
  gl_context* ctx = module.ctx;
  DirectState state = direct_state(ctx);
  if (module.counters.declined(state.declined)) {
    const auto order = state.bytes_suffice ? std::optional(kRgba) : std::nullopt;
    const ColorSource source(ctx, module.code, draw.format, order, std::nullopt);
    const bool is_bytes = source.converter().texel_bytes() == sizeof(uint32_t);
    return shade(module, draw, area, is_bytes ? TexelKind::kColorBytes : TexelKind::kColorFloats, source.converter());
  }

  module.counters.count(draw.when_direct);
  Fragments& fragments = state.fragments;
  fragments.area = area;
  const ColorSource source(ctx, module.code, draw.format, state.order, state.fog);
  const PlacedImage image{draw.image, draw.placement, source.converter()};
  if (suits_queue(area, image.converter)) {
    module.scene.use_direct_writers();
    return module.queue.push(fragments, image);
  }
  return draw_now(module, {ctx, draw.target, area, true, fragments.ops.depth_format != DepthFormat::kNone}, area,
                  [&](const Tiles& tiles) { draw_image_now(module.code.writers, tiles, fragments, image); });
}

bool draw_depths(Module& module, const ImageDraw& draw, const Rect& area) {
  gl_context* ctx = module.ctx;
  DirectState state = direct_state_for_depths(ctx);
  if (state.declined == Decline::kNone && area.pixels() < kLeastDirectDepths) state.declined = Decline::kDepthImage;
  if (module.counters.declined(state.declined)) {
    return shade(module, draw, area, TexelKind::kDepth,
                 depth_converter(ctx, module.code.kernels, draw.format, DepthFormat::kFloat32));
  }

  module.counters.count(draw.when_direct);
  Fragments& fragments = state.fragments;
  fragments.area = area;
  const DepthConverter converter = depth_converter(ctx, module.code.kernels, draw.format, fragments.ops.depth_format);
  const uint32_t color = state.raster_color(ctx);
  return draw_now(module, {ctx, draw.target, area, fragments.ops.color_mask != 0, true}, area, [&](const Tiles& tiles) {
    draw_depths_now(module.code.writers, tiles, fragments, color, {draw.image, draw.placement, converter});
  });
}

// These pass no test but the scissor, so there is only this way to draw them.
bool draw_stencils(Module& module, const ImageDraw& draw, const Rect& area) {
  gl_context* ctx = module.ctx;
  const pipe_surface* buffer = bound_framebuffer(ctx).zsbuf;
  const auto layout = buffer ? depth_stencil_layout(buffer->format) : std::nullopt;
  if (!layout) return true;

  const auto stencils = stencil_converter(ctx, module.code.kernels, draw.format);
  std::optional<DepthConverter> depths;
  if (draw.format.format == GL_DEPTH_STENCIL && ctx->Depth.Mask)
    depths.emplace(depth_converter(ctx, module.code.kernels, draw.format, layout->depth));
  const int shift = 8 * layout->stencil_byte;
  const uint64_t stencil_bits = uint64_t{ctx->Stencil.WriteMask[0] & 0xffU} << shift;
  return draw_now(module, {ctx, draw.target, area, false, true}, area, [&](const Tiles& tiles) {
    const auto merge = [&](const Converter& converter, int by, uint64_t bits) {
      merge_now(module.code.writers, tiles.first, layout->pixel_bytes, {draw.image, draw.placement, converter}, by,
                bits);
    };
    if (depths) merge(*depths, 0, depth_bits(layout->depth));
    merge(stencils, shift, stencil_bits);
  });
}

}  // namespace

bool draw_image(Module& module, const ImageDraw& draw) {
  const NearestRounding rounding;
  const Rect area = draw.placement.covered(draw.target.bounds);
  if (area.empty()) return true;
  module.close_label();
  _mesa_update_pixel(module.ctx);
  switch (draw.format.format) {
    case GL_STENCIL_INDEX:
    case GL_DEPTH_STENCIL: return draw_stencils(module, draw, area);
    case GL_DEPTH_COMPONENT: return draw_depths(module, draw, area);
    default: return draw_colors(module, draw, area);
  }
}

}  // namespace rasterpos
