// What glBitmap, glDrawPixels and glCopyPixels have in common before they draw.
#pragma once

#include "module/calls/module.h"
#include "module/gallium/color_index.h"
#include "module/llvmpipe/target.h"

extern "C" {
#include "vbo/vbo_exec.h"
}

namespace rasterpos {

// Brings the state up to date. False, with the GL error raised, if nothing may be drawn in it.
inline bool ready_to_draw(const Module& module, const char* call) {
  gl_context* ctx = module.ctx;
  module.flush_vertices_for_material();
  // FLUSH_VERTICES would also end our batches, and forget the vertex layout. The colour of the next primitive would
  // then be a constant of the fragment shader, and llvmpipe would store a new fragment state for each one.
  vbo_exec_context* immediate_mode = &ctx->vbo_context.exec;
  if (immediate_mode->vtx.vert_count != 0) vbo_exec_vtx_flush(immediate_mode);
  update_derived_state(ctx);
  if (ctx->DrawPixValid) return true;
  const bool complete = ctx->DrawBuffer->_Status == GL_FRAMEBUFFER_COMPLETE;
  _mesa_error(ctx, complete ? GL_INVALID_OPERATION : GL_INVALID_FRAMEBUFFER_OPERATION, "%s", call);
  return false;
}

// Whether the call has no effect at all (10.9, 14.1 and 14.8).
inline bool is_ignored(gl_context* ctx) {
  if (!ctx->Current.RasterPosValid || ctx->RasterDiscard) return true;
  return ctx->Query.CondRenderQuery && !passes_render_condition(ctx);
}

// True in selection and feedback mode, which make no fragments (21).
inline bool reported_instead(gl_context* ctx, GLenum token) {
  if (ctx->RenderMode == GL_FEEDBACK) {
    _mesa_feedback_token(ctx, static_cast<float>(token));
    _mesa_feedback_vertex(ctx, ctx->Current.RasterPos, primary_raster_color(ctx).data(),
                          ctx->Current.RasterTexCoords[0]);
  }
  return ctx->RenderMode != GL_RENDER;
}

// Where an image of this size goes, zoomed, from the raster position.
inline Placement place_image(Module& module, int width, int height) {
  gl_context* ctx = module.ctx;
  if (module.text_scale.factor() != 1) {
    module.text_scale.before_image(ctx->Current.RasterPos);
    ctx->PopAttribState |= GL_CURRENT_BIT;
  }
  return {{ctx->Current.RasterPos[0], ctx->Pixel.ZoomX, 0, width},
          {ctx->Current.RasterPos[1], ctx->Pixel.ZoomY, 0, height}};
}

}  // namespace rasterpos
