// Everything that the module keeps for one GL context. The raster state itself stays in gl_context::Current.
#pragma once

#include <optional>

#include "kernels/pixels/label.h"
#include "kernels/position/text_scale.h"
#include "module/fragments/direct_state.h"
#include "module/fragments/fragment_stage.h"
#include "module/images/transfer.h"
#include "module/llvmpipe/tile_scene.h"
#include "module/settings/settings.h"
#include "module/vertex/fixed_function.h"
#include "module/vertex/user_shader.h"
#include "rasterpos/rasterpos.h"
#include "support/stats.h"

namespace rasterpos {

// The shortcuts for geometry give llvmpipe's bits only as x86 and 64-bit ARM compute them, and need their vectors.
inline bool takes_for_geometry(InstructionSet set, rasterpos_shortcut shortcut) {
  return set != InstructionSet::kBaseline && rasterpos_takes(shortcut);
}

}  // namespace rasterpos

struct rasterpos_context {
  rasterpos_context(gl_context* context, rasterpos::InstructionSet set)
      : ctx(context), code{rasterpos::writers_for(set), rasterpos::kernels_for(set)}, instruction_set(set) {}

  // The label waits as stored vertices do: Mesa calls this before any state changes.
  void flush() {
    close_label();
    fragment_stage.forget();
    text_scale.interrupt();
  }

  void close_label() {
    if (label.is_open() && !label.close()) _mesa_error(ctx, GL_OUT_OF_MEMORY, "glBitmap");
  }

  // Raster calls leave immediate mode its vertex layout, and so a later glMaterial or glColor only joins the vertices.
  // A shader that reads the material would not see that one, so for it the layout goes, as with Mesa's own calls.
  void flush_vertices_for_material() const {
    if (shaders_read_material && ctx->vbo_context.exec.vtx.attr[VBO_ATTRIB_POS].size != 0) FLUSH_VERTICES(ctx, 0, 0);
  }

  [[nodiscard]] bool takes_for_geometry(rasterpos_shortcut shortcut) const {
    return rasterpos::takes_for_geometry(instruction_set, shortcut);
  }

  gl_context* const ctx;
  const rasterpos::VectorCode code;
  const rasterpos::Options options = rasterpos::options();
  const rasterpos::InstructionSet instruction_set;
  rasterpos::Counters counters;
  bool shaders_read_material = false;

  rasterpos::TextScale text_scale{rasterpos::bitmap_scale()};
  // The viewport, while the position is one that only --keep-edge-labels made valid.
  std::optional<rasterpos::Rect> crop;

  rasterpos::TileScene scene{ctx, counters};
  rasterpos::Queue<rasterpos::TileScene> queue{scene, code.writers, rasterpos_takes(RASTERPOS_SHARED_LETTERS)};
  rasterpos::Label<rasterpos::TileScene> label{queue, rasterpos_takes(RASTERPOS_GLYPH_RUNS)};
  // Why the open label goes to the fragment function, if it does.
  rasterpos::Decline label_declined = rasterpos::Decline::kNone;
  // If it does not, all that it has taken from the raster state.
  rasterpos::Ink label_ink;
  rasterpos::FragmentStage fragment_stage{ctx};

  rasterpos::VertexDraw vertex_draw{ctx, counters};
  rasterpos::FixedFunction fixed_function{ctx, vertex_draw};
  rasterpos::UserShader user_shader{ctx, vertex_draw};
};

namespace rasterpos {

using Module = rasterpos_context;

}  // namespace rasterpos
