// The calls that differ in an index context get other entries in its dispatch table, so RGBA contexts pay nothing.
#include "module/index/mode.h"

#include <limits>

#include "module/llvmpipe/polygon_stage.h"
#include "module/llvmpipe/target.h"

extern "C" {
#include "api_exec_decl.h"
#include "main/dispatch.h"
}

namespace rasterpos {
namespace {

void clear_planes(gl_context* ctx, uint8_t planes) {
  update_derived_state(ctx);
  if (ctx->DrawBuffer->_Status != GL_FRAMEBUFFER_COMPLETE) return;
  const Target target = current_target(ctx, std::nullopt);
  const pipe_framebuffer_state& framebuffer = bound_framebuffer(ctx);
  if (target.bounds.empty() || framebuffer.nr_cbufs == 0 || !framebuffer.cbufs[0]) return;
  const MappedTarget buffers(ctx, target, target.bounds, true, false);
  if (!buffers.mapped()) return _mesa_error(ctx, GL_OUT_OF_MEMORY, "glClear");
  const uint8_t set = ctx->Color.ClearIndex & planes;
  buffers.owning(target.bounds).write({}, [&](const Tile& tile, const Fragments& /*fragments*/) {
    for (int y = tile.owned.y0; y < tile.owned.y1; ++y) {
      uint8_t* reds = tile.color.at(tile.owned.x0, y, 4) + kIndexByte;
      for (ptrdiff_t x = 0; x < tile.owned.width(); ++x) reds[4 * x] = (reds[4 * x] & ~planes) | set;
    }
  });
}

void GLAPIENTRY clear(GLbitfield buffers) {
  GET_CURRENT_CONTEXT(ctx);
  constexpr GLbitfield kAll = GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT | GL_ACCUM_BUFFER_BIT;
  if (_mesa_is_user_fbo(ctx->DrawBuffer) || (buffers & ~kAll) != 0) return _mesa_Clear(buffers);
  FLUSH_VERTICES(ctx, 0, 0);
  if (const uint8_t planes = ctx->Color.IndexMask; planes != 0xff) {
    _mesa_Clear(buffers & ~GL_COLOR_BUFFER_BIT);
    const bool draws = ctx->RenderMode == GL_RENDER && !ctx->RasterDiscard;
    if (draws && planes != 0 && (buffers & GL_COLOR_BUFFER_BIT) != 0) clear_planes(ctx, planes);
    return;
  }
  const Override color(ctx->Color.ClearColor, {{static_cast<float>(ctx->Color.ClearIndex & 0xff) / 255, 0, 0, 1}});
  const Override channels(ctx->Color.ColorMask, ~0U);
  _mesa_Clear(buffers);
}

// Mesa keeps the value unsigned.
void GLAPIENTRY clear_index(GLfloat index) { _mesa_ClearIndex(index < 0 ? masked_index(index) : index); }

std::optional<float> index_state(const gl_context* ctx, GLenum name) {
  switch (name) {
    case GL_INDEX_MODE: return 1;
    case GL_INDEX_BITS: return 8;
    case GL_CURRENT_RASTER_INDEX: return ctx->Current.RasterIndex;
    case GL_RGBA_MODE:
    case GL_RED_BITS:
    case GL_GREEN_BITS:
    case GL_BLUE_BITS: return 0;
    default: return std::nullopt;
  }
}

template <class T, void(GLAPIENTRY* kMesas)(GLenum, T*)>
void GLAPIENTRY get(GLenum name, T* result) {
  GET_CURRENT_CONTEXT(ctx);
  const std::optional<float> value = index_state(ctx, name);
  if (!value || !result) return kMesas(name, result);
  if constexpr (std::is_same_v<T, GLboolean>) {
    *result = *value != 0;
  } else if constexpr (std::is_same_v<T, GLint>) {
    *result = std::fabs(*value) < 0x1p31F ? static_cast<GLint>(std::lround(*value)) : std::numeric_limits<GLint>::max();
  } else {
    *result = *value;
  }
}

}  // namespace

bool enter_index_mode(gl_context* ctx) {
  // llvmpipe does not antialias polygons: it draws a pixel wholly or not at all.
  if (!ctx->rasterpos || !mark_smooth_polygons(ctx, kCoverageBits)) return false;
  ctx->IndexMode = true;
  ctx->Current.RasterIndex = 1;
  ctx->Light._ClampVertexColor = GL_FALSE;
  ctx->NewState |= _NEW_FF_VERT_PROGRAM | _NEW_FF_FRAG_PROGRAM;
  finish_antialiasing_with(ctx, put_coverage_into_index);

  SET_Clear(ctx->Dispatch.OutsideBeginEnd, clear);
  SET_ClearIndex(ctx->Dispatch.OutsideBeginEnd, clear_index);
  // No list holds these, so they run while one is compiled too.
  for (_glapi_table* table : {ctx->Dispatch.OutsideBeginEnd, ctx->Dispatch.Save}) {
    SET_GetBooleanv(table, (get<GLboolean, _mesa_GetBooleanv>));
    SET_GetIntegerv(table, (get<GLint, _mesa_GetIntegerv>));
    SET_GetFloatv(table, (get<GLfloat, _mesa_GetFloatv>));
    SET_GetDoublev(table, (get<GLdouble, _mesa_GetDoublev>));
    SET_ReadPixels(table, read_index_pixels);
  }
  return true;
}

}  // namespace rasterpos
