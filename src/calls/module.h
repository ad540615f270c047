// Everything that the module keeps for one GL context. The raster state itself stays in gl_context::Current.
#pragma once

#include <optional>

#include "fragments/quad_batch.h"
#include "llvmpipe/tile_scene.h"
#include "pixels/label.h"
#include "position/text_scale.h"
#include "rasterpos/rasterpos.h"
#include "support/options.h"
#include "support/stats.h"
#include "vertex/fixed_function.h"
#include "vertex/user_shader.h"

struct rasterpos_context {
  rasterpos_context(gl_context* context, const rasterpos::Writers& direct_writers)
      : ctx(context), writers(direct_writers) {}

  // The label and the quad batch wait as stored vertices do: Mesa calls this before any state changes.
  void flush() {
    close_label();
    quads.flush();
  }

  void close_label() {
    if (label.is_open() && !label.close()) _mesa_error(ctx, GL_OUT_OF_MEMORY, "glBitmap");
  }

  gl_context* const ctx;
  const rasterpos::Writers& writers;
  const rasterpos::Options options = rasterpos::options();
  rasterpos::Counters counters;

  rasterpos::TextScale text_scale{options.bitmap_scale};
  // The viewport, while the position is one that only --keep-edge-labels made valid.
  std::optional<rasterpos::Rect> crop;

  rasterpos::TileScene scene{ctx, counters};
  rasterpos::Queue<rasterpos::TileScene> queue{scene, writers};
  rasterpos::Label<rasterpos::TileScene> label{queue};
  rasterpos::QuadBatch quads{ctx, counters};

  rasterpos::VertexDraw vertex_draw{ctx, counters};
  rasterpos::FixedFunction fixed_function{ctx, vertex_draw};
  rasterpos::UserShader user_shader{ctx, vertex_draw};
};

namespace rasterpos {

using Module = rasterpos_context;

}  // namespace rasterpos
