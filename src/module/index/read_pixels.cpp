// glReadPixels from a buffer of indices (18.2).
#include <climits>

#include "module/index/mode.h"
#include "module/llvmpipe/target.h"
#include "util/half_float.h"

extern "C" {
#include "api_exec_decl.h"
#include "main/format_utils.h"
#include "main/image.h"
#include "main/pbo.h"
}

namespace rasterpos {
namespace {

double transferred(const gl_context* ctx, uint8_t index, bool may_map) {
  const double moved = std::ldexp(index, std::clamp(ctx->Pixel.IndexShift, -32, 32)) + ctx->Pixel.IndexOffset;
  if (!may_map || !ctx->Pixel.MapColorFlag) return moved;
  const float mapped = look_up(ctx->PixelMaps.ItoI, static_cast<int64_t>(std::floor(moved)));
  return std::fabs(mapped) < 0x1p40F ? mapped : 0;
}

// Table 18.1. `place` counts from the pixel that `row` points to, and for bits from the start of its byte.
void store_index(double index, GLenum type, bool low_bit_first, uint8_t* row, ptrdiff_t place) {
  const auto store = [&](auto value) { std::memcpy(row + place * sizeof value, &value, sizeof value); };
  const auto whole = static_cast<uint32_t>(static_cast<int64_t>(std::floor(index)));
  switch (type) {
    case GL_UNSIGNED_BYTE: return store(static_cast<uint8_t>(whole));
    case GL_BYTE: return store(static_cast<uint8_t>(whole & 0x7f));
    case GL_UNSIGNED_SHORT: return store(static_cast<uint16_t>(whole));
    case GL_SHORT: return store(static_cast<uint16_t>(whole & 0x7fff));
    case GL_UNSIGNED_INT: return store(whole);
    case GL_INT: return store(whole & 0x7fffffff);
    case GL_FLOAT: return store(static_cast<float>(index));
    case GL_HALF_FLOAT: return store(_mesa_float_to_half(static_cast<float>(index)));
    default: {
      const int bit = low_bit_first ? 1 << place % 8 : 0x80 >> place % 8;
      row[place / 8] = (whole & 1) != 0 ? row[place / 8] | bit : row[place / 8] & ~bit;
    }
  }
}

void store_row(const gl_context* ctx, const gl_pixelstore_attrib& packing, GLenum format, GLenum type,
               const uint8_t* reds, int count, uint8_t* row) {
  if (format == GL_COLOR_INDEX) {
    const int first = type == GL_BITMAP ? packing.SkipPixels % 8 : 0;
    for (ptrdiff_t x = 0; x < count; ++x)
      store_index(transferred(ctx, reds[4 * x], true), type, packing.LsbFirst, row, first + x);
  } else {
    const uint32_t layout = _mesa_format_from_format_and_type(format, type);
    const ptrdiff_t size = _mesa_bytes_per_pixel(format, type);
    for_each_piece({0, 0, count, 1}, 256, 1, [&](const Rect& run) {
      std::array<Vec4, 256> colors;
      for (ptrdiff_t i = 0; i < run.width(); ++i) {
        const double index = transferred(ctx, reds[4 * (run.x0 + i)], false);
        Vec4& color = colors[i] = color_of_index(ctx->PixelMaps, static_cast<int64_t>(std::floor(index)));
        if (format == GL_LUMINANCE || format == GL_LUMINANCE_ALPHA) color[0] = saturate(color[0] + color[1] + color[2]);
      }
      _mesa_format_convert(row + run.x0 * size, layout, 0, colors.data(), RGBA32_FLOAT, 0, run.width(), 1, nullptr);
      return true;
    });
  }
  if (packing.SwapBytes && type != GL_BITMAP) _mesa_swap_bytes_2d_image(format, type, &packing, count, 1, row, row);
}

GLenum error_for(gl_context* ctx, int width, int height, GLenum format, GLenum type, const void* pixels) {
  if (width < 0 || height < 0) return GL_INVALID_VALUE;
  if (const GLenum error = _mesa_error_check_format_and_type(ctx, format, type); error != GL_NO_ERROR) return error;
  if (format == GL_YCBCR_MESA) return GL_INVALID_ENUM;
  const gl_buffer_object* buffer = ctx->Pack.BufferObj;
  const bool fits =
      !buffer || (_mesa_validate_pbo_access(2, &ctx->Pack, width, height, 1, format, type, INT_MAX, pixels) &&
                  !_mesa_check_disallowed_mapping(buffer));
  const bool can_read = ctx->ReadBuffer->_ColorReadBuffer && !_mesa_is_enum_format_integer(format);
  return fits && can_read ? GL_NO_ERROR : GL_INVALID_OPERATION;
}

}  // namespace

void GLAPIENTRY read_index_pixels(GLint x, GLint y, GLsizei width, GLsizei height, GLenum format, GLenum type,
                                  void* pixels) {
  GET_CURRENT_CONTEXT(ctx);
  if (_mesa_is_user_fbo(ctx->ReadBuffer) || format == GL_DEPTH_COMPONENT || format == GL_STENCIL_INDEX ||
      format == GL_DEPTH_STENCIL) {
    return _mesa_ReadPixels(x, y, width, height, format, type, pixels);
  }
  FLUSH_VERTICES(ctx, 0, 0);
  update_derived_state(ctx);
  st_validate_state(ctx->st, ST_NEW_FB_STATE);
  if (const GLenum error = error_for(ctx, width, height, format, type, pixels); error != GL_NO_ERROR)
    return _mesa_error(ctx, error, "glReadPixels(format 0x%x, type 0x%x)", format, type);

  const gl_renderbuffer* buffer = ctx->ReadBuffer->_ColorReadBuffer;
  const Rect area =
      clip_box(x, y, width, height, {0, 0, static_cast<int>(buffer->Width), static_cast<int>(buffer->Height)});
  if (area.empty() || !buffer->surface || (!pixels && !ctx->Pack.BufferObj)) return;
  const Mapping source(ctx->pipe, TextureLayer::of(buffer->surface), static_cast<int>(buffer->Height), true);
  void* destination = source.mapped() ? _mesa_map_pbo_dest(ctx, &ctx->Pack, pixels) : nullptr;
  if (!destination) return _mesa_error(ctx, GL_OUT_OF_MEMORY, "glReadPixels");

  gl_pixelstore_attrib packing = ctx->Pack;
  if (packing.RowLength == 0) packing.RowLength = width;
  packing.SkipPixels += area.x0 - x;
  for (int row = area.y0; row < area.y1; ++row) {
    void* first = _mesa_image_address2d(&packing, destination, width, height, format, type, row - y, 0);
    store_row(ctx, packing, format, type, source.surface().at(area.x0, row, 4) + kIndexByte, area.width(),
              static_cast<uint8_t*>(first));
  }
  _mesa_unmap_pbo_dest(ctx, &ctx->Pack);
}

}  // namespace rasterpos
