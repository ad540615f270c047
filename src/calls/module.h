// Everything that the module keeps for one GL context. The raster state itself stays in gl_context::Current.
#pragma once

#include <optional>

#include "fragments/fragment_stage.h"
#include "images/transfer.h"
#include "llvmpipe/tile_scene.h"
#include "pixels/label.h"
#include "position/text_scale.h"
#include "rasterpos/rasterpos.h"
#include "support/options.h"
#include "support/stats.h"
#include "vertex/fixed_function.h"
#include "vertex/user_shader.h"

struct rasterpos_context {
  rasterpos_context(gl_context* context, rasterpos::InstructionSet set)
      : ctx(context), code{rasterpos::writers_for(set), rasterpos::kernels_for(set)} {}

  // The label waits as stored vertices do: Mesa calls this before any state changes.
  void flush() {
    close_label();
    fragment_stage.forget();
    text_scale.interrupt();
  }

  void close_label() {
    if (label.is_open() && !label.close()) _mesa_error(ctx, GL_OUT_OF_MEMORY, "glBitmap");
  }

  gl_context* const ctx;
  const rasterpos::VectorCode code;
  const rasterpos::Options options = rasterpos::options();
  rasterpos::Counters counters;

  rasterpos::TextScale text_scale{options.bitmap_scale};
  // The viewport, while the position is one that only --keep-edge-labels made valid.
  std::optional<rasterpos::Rect> crop;

  rasterpos::TileScene scene{ctx, counters};
  rasterpos::Queue<rasterpos::TileScene> queue{scene, code.writers};
  rasterpos::Label<rasterpos::TileScene> label{queue};
  // Why the open label goes to the fragment function, if it does.
  rasterpos::Decline label_declined = rasterpos::Decline::kNone;
  rasterpos::FragmentStage fragment_stage{ctx};

  rasterpos::VertexDraw vertex_draw{ctx, counters};
  rasterpos::FixedFunction fixed_function{ctx, vertex_draw};
  rasterpos::UserShader user_shader{ctx, vertex_draw};
};

namespace rasterpos {

using Module = rasterpos_context;

}  // namespace rasterpos
