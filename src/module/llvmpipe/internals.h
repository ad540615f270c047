// llvmpipe and its draw module, as C++ sees them. Only the .cpp files of this folder include this.
#pragma once

#include <string>
#include <vector>

#include "kernels/primitives/line_batch.h"
#include "module/gallium/mesa.h"
// This one refuses C linkage. We call nothing that it declares.
#include "lp_texture_handle.h"

extern "C" {
// A member of draw_vertex_shader has this name.
#pragma push_macro("delete")
#define delete delete_shader  // NOLINT(clang-diagnostic-keyword-macro)
#include "draw/draw_vs.h"
#pragma pop_macro("delete")

#include "draw/draw_llvm.h"
#include "draw/draw_pipe.h"
#include "draw/draw_prim_assembler.h"
#include "draw/draw_pt.h"
#include "frontend/sw_winsys.h"
#include "lp_context.h"
#include "lp_cs_tpool.h"
#include "lp_fence.h"
#include "lp_flush.h"
#include "lp_public.h"
#include "lp_query.h"
#include "lp_rast_priv.h"
#include "lp_scene.h"
#include "lp_screen.h"
#include "lp_setup_context.h"
#include "lp_texture.h"
#include "util/u_prim.h"
}

namespace rasterpos {

using Llvmpipe = struct llvmpipe_context;

inline Llvmpipe* llvmpipe_of(const gl_context* ctx) {
  assert(ctx->pipe->screen->context_create == llvmpipe_create_context);
  return llvmpipe_context(ctx->pipe);
}

inline nir_shader* nir_of(const lp_fragment_shader* shader) { return static_cast<nir_shader*>(shader->base.ir.nir); }

// Whether primitives are drawn, uncounted, into the first layer and viewport.
inline bool draws_into_the_first_view(lp_setup_context* setup) {
  return !setup->rasterizer_discard && !lp_setup_zero_sample_mask(setup) && setup->viewport_index_slot <= 0 &&
         setup->layer_slot <= 0 && llvmpipe_context(setup->pipe)->active_statistics_queries == 0;
}

// Whether they also carry no facing of their own.
inline bool sets_up_plain_primitives(lp_setup_context* setup) {
  return draws_into_the_first_view(setup) && setup->face_slot <= 0;
}

inline LineRules line_rules(const lp_setup_context* setup) {
  return {.width = setup->line_width,
          .centre = setup->multisample ? 0 : setup->pixel_offset,
          .rectangular = setup->rectangular_lines != 0,
          .bottom_edge = setup->bottom_edge_rule != 0};
}

}  // namespace rasterpos
