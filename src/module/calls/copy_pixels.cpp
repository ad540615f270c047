// glCopyPixels (18.3).
#include "kernels/pixels/immediate.h"
#include "module/calls/draw_image.h"
#include "module/calls/pixel_call.h"
#include "module/fragments/direct_state.h"
#include "module/llvmpipe/workers.h"

extern "C" {
#include "main/blend.h"
#include "main/fbobject.h"
#include "main/pixel.h"
}

namespace rasterpos {
namespace {

struct Copy {
  Target target;
  Placement placement;
  TextureLayer source;
  SourceFormat format;
  Rect area;  // in the read buffer: what exists, and can reach the target
  int source_height;
  bool source_top_row_first;
};

bool is_copy_type(const gl_context* ctx, GLenum type) {
  if (type == GL_DEPTH_STENCIL_TO_RGBA_NV || type == GL_DEPTH_STENCIL_TO_BGRA_NV) {
    return ctx->Extensions.NV_copy_depth_to_color;
  }
  return type == GL_COLOR || type == GL_DEPTH || type == GL_STENCIL || type == GL_DEPTH_STENCIL;
}

GLenum error_for_buffers(gl_context* ctx, GLenum type) {
  const gl_framebuffer* source = ctx->ReadBuffer;
  if (source->_Status != GL_FRAMEBUFFER_COMPLETE) return GL_INVALID_FRAMEBUFFER_OPERATION;
  if (_mesa_is_user_fbo(source) && source->Visual.samples > 0) return GL_INVALID_OPERATION;
  return _mesa_source_buffer_exists(ctx, type) && _mesa_dest_buffer_exists(ctx, type) ? GL_NO_ERROR
                                                                                      : GL_INVALID_OPERATION;
}

const gl_renderbuffer* source_buffer(const gl_framebuffer* framebuffer, GLenum type) {
  if (type == GL_COLOR) return framebuffer->_ColorReadBuffer;
  return framebuffer->Attachment[type == GL_STENCIL ? BUFFER_STENCIL : BUFFER_DEPTH].Renderbuffer;
}

SourceFormat source_format(const gl_context* ctx, const gl_renderbuffer* buffer, GLenum type) {
  // A texture view can have another format than its storage.
  const pipe_format stored = buffer->surface->format;
  switch (type) {
    case GL_COLOR: {
      if (ctx->IndexMode && _mesa_is_winsys_fbo(ctx->ReadBuffer))
        return {GL_COLOR_INDEX, GL_NONE, util_format_linear(stored)};
      const bool decode = ctx->Color.sRGBEnabled && _mesa_is_format_srgb(buffer->Format);
      const bool has_alpha = _mesa_base_format_has_channel(buffer->_BaseFormat, GL_RENDERBUFFER_ALPHA_SIZE) ||
                             buffer->_BaseFormat == GL_INTENSITY;
      return {has_alpha ? GLenum{GL_RGBA} : GLenum{GL_RGB}, GL_NONE,
              decode ? util_format_srgb(stored) : util_format_linear(stored)};
    }
    case GL_DEPTH: return {GL_DEPTH_COMPONENT, GL_NONE, stored};
    case GL_STENCIL: return {GL_STENCIL_INDEX, GL_NONE, stored};
    default: return {type, GL_NONE, stored};
  }
}

// Empty if nothing would be drawn.
std::optional<Copy> plan(Module& module, int x, int y, int width, int height, GLenum type) {
  gl_context* ctx = module.ctx;
  const Target target = current_target(ctx, module.crop);
  const gl_renderbuffer* buffer = source_buffer(ctx->ReadBuffer, type);
  if (!buffer || !buffer->surface || target.bounds.empty()) return std::nullopt;

  // The surface's size, as the height of a one-dimensional array's renderbuffer is the number of its layers.
  const Rect readable{0, 0, static_cast<int>(std::min<unsigned>(ctx->ReadBuffer->Width, buffer->surface->width)),
                      static_cast<int>(std::min<unsigned>(ctx->ReadBuffer->Height, buffer->surface->height))};
  const Rect existing = clip_box(x, y, width, height, readable);
  Placement placement = place_image(module, existing.width(), existing.height());
  placement.x.first = int64_t{existing.x0} - x;
  placement.y.first = int64_t{existing.y0} - y;
  // A shader's derivatives reach one pixel further.
  const Rect& bounds = target.bounds;
  placement = placement.trimmed({bounds.x0 - 1, bounds.y0 - 1, bounds.x1 + 1, bounds.y1 + 1});
  const Rect area =
      clip_box(x + placement.x.first, y + placement.y.first, placement.x.count, placement.y.count, readable);
  if (area.empty()) return std::nullopt;
  return Copy{target,
              placement,
              TextureLayer::of(buffer->surface),
              source_format(ctx, buffer, type),
              area,
              readable.y1,
              ctx->ReadBuffer->FlipY};
}

// Whether a colour that is read from this format, and drawn into it, is stored as it was.
bool colors_come_back(const gl_context* ctx, pipe_format format) {
  return util_format_is_unorm(format) ||
         (util_format_is_float(format) && !_mesa_get_clamp_fragment_color(ctx, ctx->DrawBuffer));
}

bool only_moves_bytes(const gl_context* ctx, const Copy& copy) {
  if (!rasterpos_takes(RASTERPOS_PLAIN_MOVES)) return false;
  const DirectState state = direct_state(ctx);
  if (state.declined != Decline::kNone && state.declined != Decline::kColorFormat) return false;
  if (!state.fragments.ops.only_store() || bound_framebuffer(ctx).nr_cbufs != 1) return false;
  const pipe_surface* destination = bound_framebuffer(ctx).cbufs[0];
  const bool keeps_alpha = copy.format.format == GL_RGBA || !util_format_has_alpha(destination->format);
  return !state.fog && ctx->_ImageTransferState == 0 && copy.placement.x.zoom == 1 && copy.placement.y.zoom == 1 &&
         copy.format.stored == destination->format && keeps_alpha && colors_come_back(ctx, destination->format) &&
         util_res_sample_count(copy.source.texture) == util_res_sample_count(destination->texture);
}

// In a multisampled window each sample moves, so edges stay as smooth as they were.
bool scroll(Module& module, const Copy& copy) {
  module.counters.count(Counter::kCopiesDirect);
  const Rect area = copy.placement.covered(copy.target.bounds);
  if (area.empty()) return true;
  pipe_context* pipe = module.ctx->pipe;
  const Mapping from(pipe, copy.source, copy.source_height, copy.source_top_row_first);
  const Mapping to(pipe, TextureLayer::of(bound_framebuffer(module.ctx).cbufs[0]), copy.target.whole.y1,
                   copy.target.top_row_first, area);
  if (!from.mapped() || !to.mapped()) return false;

  const int bytes = static_cast<int>(util_format_get_blocksize(copy.format.stored));
  const int dx = copy.area.x0 + copy.placement.x.source(area.x0) - area.x0;
  const int dy = copy.area.y0 + copy.placement.y.source(area.y0) - area.y0;
  // Pieces are cut along the move, so that none reads what another writes.
  constexpr int kColumnWidth = 640;
  constexpr int kBandHeight = 64;
  const int width = dx == 0 && dy != 0 ? kColumnWidth : area.width();
  share_out(pipe->screen, area, width, dy == 0 ? kBandHeight : area.height(), [&](const Rect& piece) {
    for (unsigned sample = 0; sample < util_res_sample_count(copy.source.texture); ++sample) {
      const Surface source = from.surface(sample).from(piece.x0 + dx, piece.y0 + dy, bytes);
      move_pixels({source.origin, source.stride, piece.width(), piece.height()},
                  to.surface(sample).from(piece.x0, piece.y0, bytes), bytes);
    }
  });
  return true;
}

bool draw_from(Module& module, const Copy& copy) {
  const Mapping mapping(module.ctx->pipe, copy.source, copy.source_height, copy.source_top_row_first);
  if (!mapping.mapped()) return false;
  const int bytes = static_cast<int>(util_format_get_blocksize(copy.format.stored));
  const Surface pixels = mapping.surface().from(copy.area.x0, copy.area.y0, bytes);
  const Image image{pixels.origin, pixels.stride, copy.area.width(), copy.area.height(), bytes};
  return draw_image(module, {copy.target, image, copy.format, copy.placement, Counter::kCopiesDirect});
}

bool may_overwrite_source(const gl_context* ctx, const Copy& copy) {
  const pipe_framebuffer_state& framebuffer = bound_framebuffer(ctx);
  const auto is_source = [&](const pipe_surface* surface) {
    return surface && surface->texture == copy.source.texture;
  };
  if (!is_source(framebuffer.zsbuf) &&
      std::none_of(framebuffer.cbufs, framebuffer.cbufs + framebuffer.nr_cbufs, is_source)) {
    return false;
  }
  return copy.source_top_row_first != copy.target.top_row_first ||
         !intersect(copy.area, copy.placement.covered(copy.target.bounds)).empty();
}

// The blit also resolves a multisampled window.
bool draw_through_temporary(Module& module, Copy copy) {
  pipe_context* pipe = module.ctx->pipe;
  pipe_resource shape{};
  shape.target = PIPE_TEXTURE_2D;
  shape.format = copy.format.stored;
  shape.width0 = copy.area.width();
  shape.height0 = copy.area.height();
  shape.depth0 = shape.array_size = 1;
  shape.bind = util_format_is_depth_or_stencil(shape.format) ? PIPE_BIND_DEPTH_STENCIL : PIPE_BIND_RENDER_TARGET;
  pipe_resource* temporary = may_allocate() ? pipe->screen->resource_create(pipe->screen, &shape) : nullptr;
  if (!temporary) return false;

  pipe_blit_info blit{};
  blit.src.resource = copy.source.texture;
  blit.src.level = copy.source.level;
  blit.dst.resource = temporary;
  blit.src.format = blit.dst.format = shape.format;
  blit.mask = util_format_get_mask(shape.format);
  const int first_row = copy.source_top_row_first ? copy.source_height - copy.area.y1 : copy.area.y0;
  u_box_2d_zslice(copy.area.x0, first_row, static_cast<int>(copy.source.layer), copy.area.width(), copy.area.height(),
                  &blit.src.box);
  u_box_2d(0, 0, copy.area.width(), copy.area.height(), &blit.dst.box);
  if (copy.source.texture->nr_samples > 1) {
    pipe->blit(pipe, &blit);
  } else {
    pipe->resource_copy_region(pipe, temporary, 0, 0, 0, 0, copy.source.texture, copy.source.level, &blit.src.box);
  }

  copy.source = {temporary};
  copy.source_height = copy.area.height();
  copy.area = {0, 0, copy.area.width(), copy.area.height()};
  const bool drawn = draw_from(module, copy);
  pipe_resource_reference(&temporary, nullptr);
  return drawn;
}

bool perform(Module& module, const Copy& copy) {
  module.flush();
  _mesa_update_pixel(module.ctx);
  const bool same_way_up = copy.source_top_row_first == copy.target.top_row_first;
  const bool overlaps = may_overwrite_source(module.ctx, copy);
  if (only_moves_bytes(module.ctx, copy) && (same_way_up || !overlaps)) return scroll(module, copy);
  return overlaps || copy.source.texture->nr_samples > 1 ? draw_through_temporary(module, copy)
                                                         : draw_from(module, copy);
}

}  // namespace
}  // namespace rasterpos

using namespace rasterpos;

void rasterpos_copy_pixels(rasterpos_context* module, int x, int y, int width, int height, unsigned type) {
  gl_context* ctx = module->ctx;
  module->counters.count(Counter::kCopies);
  if (width < 0 || height < 0) {
    _mesa_error(ctx, GL_INVALID_VALUE, "glCopyPixels(negative size)");
    return;
  }
  if (!is_copy_type(ctx, type)) {
    _mesa_error(ctx, GL_INVALID_ENUM, "glCopyPixels(type 0x%x)", type);
    return;
  }
  if (!ready_to_draw(*module, "glCopyPixels")) return;
  if (const GLenum error = error_for_buffers(ctx, type); error != GL_NO_ERROR) {
    _mesa_error(ctx, error, "glCopyPixels(a buffer is missing, incomplete or multisampled)");
    return;
  }
  if (is_ignored(ctx) || reported_instead(ctx, GL_COPY_PIXEL_TOKEN)) return;

  const auto copy = plan(*module, x, y, width, height, type);
  if (copy && !perform(*module, *copy)) _mesa_error(ctx, GL_OUT_OF_MEMORY, "glCopyPixels");
}
