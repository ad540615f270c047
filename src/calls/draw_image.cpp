#include "calls/draw_image.h"

#include "fragments/direct_state.h"
#include "llvmpipe/mapping.h"
#include "llvmpipe/workers.h"
#include "pixels/immediate.h"

extern "C" {
#include "main/pixel.h"
}

namespace rasterpos {
namespace {

// Above this, waiting for llvmpipe and copying once is cheaper than copying twice.
constexpr int64_t kMostQueuedPixels = 128 << 10;

bool draw_as_quads(Module& module, const ImageDraw& draw, TexelKind kind, const Converter& converter) {
  module.close_label();
  return for_each_sample_group(module.ctx, draw.target, draw.placement, [&](const Placement& seen, unsigned samples) {
    return module.quads.add(kind, {draw.image, seen, converter}, draw.target, samples);
  });
}

bool draw_now(Module& module, const Target& target, const Fragments& fragments, const PlacedImage& image,
              bool from_any_thread) {
  pipe_context* pipe = module.ctx->pipe;
  const pipe_framebuffer_state& framebuffer = llvmpipe_of(module.ctx)->framebuffer;
  const Mapping color(pipe, TextureLayer::of(framebuffer.cbufs[0]), PIPE_MAP_READ_WRITE, target.whole.y1,
                      target.top_row_first);
  std::optional<Mapping> depth;
  if (fragments.ops.depth_format != DepthFormat::kNone) {
    depth.emplace(pipe, TextureLayer::of(framebuffer.zsbuf), PIPE_MAP_READ_WRITE, target.whole.y1,
                  target.top_row_first);
  }
  if (!color.mapped() || (depth && !depth->mapped())) return false;

  const auto draw_band = [&](const Rect& band) {
    draw_image_now(module.writers, {color.surface(), depth ? depth->surface() : Surface{}, band}, fragments, image);
  };
  constexpr int kBandHeight = 64;
  if (from_any_thread) {
    share_out(pipe->screen, fragments.area, fragments.area.width(), kBandHeight, draw_band);
  } else {
    draw_band(fragments.area);
  }
  return true;
}

bool draw_directly(Module& module, const ImageDraw& draw, Fragments& fragments, const Converter& converter,
                   bool from_any_thread) {
  module.counters.count(draw.when_direct);
  module.flush();
  fragments.area = draw.placement.covered(draw.target.bounds);
  const PlacedImage image{draw.image, draw.placement, converter};
  if (fragments.area.pixels() <= kMostQueuedPixels) return module.queue.push(fragments, image);
  return draw_now(module, draw.target, fragments, image, from_any_thread);
}

bool draw_colors(Module& module, const ImageDraw& draw) {
  gl_context* ctx = module.ctx;
  DirectState state = direct_state(ctx, module.options.no_fast_paths);
  auto transfer = find_scale_bias(ctx);
  if (state.fog && state.declined == Decline::kNone) {
    // Fog takes the place of the vector code's one scale and bias.
    if (transfer || !find_swizzle(ctx, draw.format, state.order))
      state.declined = Decline::kFog;
    else
      transfer = state.fog;
  }
  const bool direct = !module.counters.declined(state.declined);
  const ColorOrder order = direct ? state.order : ColorOrder::kRgba;

  const auto swizzle = find_swizzle(ctx, draw.format, order);
  if (transfer) transfer = transfer->in(order);
  // Quads may go to a buffer that holds more than a byte of a scaled colour.
  if (swizzle && (direct || !transfer)) {
    const SwizzleConverter bytes(module.writers, *swizzle, transfer);
    return direct ? draw_directly(module, draw, state.fragments, bytes, true)
                  : draw_as_quads(module, draw, TexelKind::kColorBytes, bytes);
  }
  // Mesa's conversions may raise a GL error, so they stay on this thread.
  const ColorConverter general(ctx, draw.format, draw.image.pixel_bytes, direct ? std::optional(order) : std::nullopt);
  return direct ? draw_directly(module, draw, state.fragments, general, false)
                : draw_as_quads(module, draw, TexelKind::kColorFloats, general);
}

// These pass no test but the scissor, so there is only this way to draw them.
bool draw_stencils(Module& module, const ImageDraw& draw) {
  gl_context* ctx = module.ctx;
  const pipe_surface* buffer = llvmpipe_of(ctx)->framebuffer.zsbuf;
  const auto layout = buffer ? depth_stencil_layout(buffer->format) : std::nullopt;
  if (!layout) return true;
  module.flush();
  const Mapping mapping(ctx->pipe, TextureLayer::of(buffer), PIPE_MAP_READ_WRITE, draw.target.whole.y1,
                        draw.target.top_row_first);
  if (!mapping.mapped()) return false;

  const StencilConverter converter(ctx, draw.format, draw.image.pixel_bytes);
  const bool write_depth = draw.format.format == GL_DEPTH_STENCIL && ctx->Depth.Mask;
  return for_each_sample_group(ctx, draw.target, draw.placement, [&](const Placement& seen, unsigned samples) {
    u_foreach_bit(sample, samples & BITFIELD_MASK(util_res_sample_count(buffer->texture))) {
      store_depth_stencil({draw.image, seen, converter}, seen.covered(draw.target.bounds), mapping.surface(sample),
                          *layout, write_depth, ctx->Stencil.WriteMask[0]);
    }
    return true;
  });
}

}  // namespace

bool draw_image(Module& module, const ImageDraw& draw) {
  if (draw.target.bounds.empty()) return true;
  _mesa_update_pixel(module.ctx);
  switch (draw.format.format) {
    case GL_STENCIL_INDEX:
    case GL_DEPTH_STENCIL: return draw_stencils(module, draw);
    case GL_DEPTH_COMPONENT:
      module.counters.declined(Decline::kDepthImage);
      return draw_as_quads(module, draw, TexelKind::kDepth,
                           DepthConverter(module.ctx, draw.format, draw.image.pixel_bytes));
    default: return draw_colors(module, draw);
  }
}

}  // namespace rasterpos
