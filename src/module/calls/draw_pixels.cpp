// glDrawPixels (18.1).
#include "module/calls/client_image.h"
#include "module/calls/draw_image.h"
#include "module/calls/pixel_call.h"

namespace rasterpos {
namespace {

GLenum error_for_format(gl_context* ctx, GLenum format, GLenum type) {
  if (_mesa_is_enum_format_integer(format)) return GL_INVALID_OPERATION;
  if (const GLenum error = _mesa_error_check_format_and_type(ctx, format, type); error != GL_NO_ERROR) return error;
  // MESA_ycbcr_texture allows this format for textures only.
  if (format == GL_YCBCR_MESA) return GL_INVALID_ENUM;
  const bool needs_own_buffer =
      format == GL_STENCIL_INDEX || format == GL_DEPTH_COMPONENT || format == GL_DEPTH_STENCIL;
  if (ctx->IndexMode && !needs_own_buffer && format != GL_COLOR_INDEX) return GL_INVALID_OPERATION;
  return needs_own_buffer && !_mesa_dest_buffer_exists(ctx, format) ? GL_INVALID_OPERATION : GL_NO_ERROR;
}

}  // namespace
}  // namespace rasterpos

using namespace rasterpos;

void rasterpos_draw_pixels(rasterpos_context* module, int width, int height, unsigned format, unsigned type,
                           const void* pixels) {
  gl_context* ctx = module->ctx;
  module->counters.count(Counter::kImages);
  if (width < 0 || height < 0) {
    _mesa_error(ctx, GL_INVALID_VALUE, "glDrawPixels(negative size)");
    return;
  }
  if (!ready_to_draw(*module, "glDrawPixels")) return;
  if (const GLenum error = error_for_format(ctx, format, type); error != GL_NO_ERROR) {
    _mesa_error(ctx, error, "glDrawPixels(format 0x%x, type 0x%x)", format, type);
    return;
  }

  std::optional<ClientImage> source;
  if (width > 0 && height > 0) {
    source.emplace(ctx, ctx->Unpack, width, height, pixel_size(format, type), pixels, "glDrawPixels");
    if (source->failed()) return;
  }
  if (is_ignored(ctx) || reported_instead(ctx, GL_DRAW_PIXEL_TOKEN) || !source || !source->get()) return;

  if (!draw_image(*module, {current_target(ctx, module->crop), *source->get(), SourceFormat::of_client(format, type),
                            place_image(*module, width, height), Counter::kImagesDirect})) {
    _mesa_error(ctx, GL_OUT_OF_MEMORY, "glDrawPixels");
  }
}
