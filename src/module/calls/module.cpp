#include "module/calls/module.h"

#include <bit>

#include "module/geometry/line_setup.h"
#include "module/geometry/rectangle_setup.h"
#include "module/large_draws/front_end.h"
#include "module/linking/stages.h"
#include "module/llvmpipe/blit.h"
#include "module/llvmpipe/driver.h"
#include "module/passes/pass_setup.h"
#include "module/vertex/picking.h"
#include "module/vertex/stored_vertices.h"
#include "support/allocation.h"

namespace rasterpos {
namespace {

// As a uniform. Fixed function takes it from each vertex, where it varies.
bool shaders_read_material(const gl_context* ctx) {
  const auto reads = [](const gl_program* program) {
    return program && program->Parameters && (program->Parameters->StateFlags & _NEW_MATERIAL) != 0;
  };
  return (!ctx->VertexProgram._UsesTnlProgram && reads(ctx->VertexProgram._Current)) ||
         (!ctx->FragmentProgram._UsesTexEnvProgram && reads(ctx->FragmentProgram._Current)) ||
         reads(ctx->TessCtrlProgram._Current) || reads(ctx->TessEvalProgram._Current) ||
         reads(ctx->GeometryProgram._Current);
}

bool can_serve(const gl_context* ctx) { return std::endian::native == std::endian::little && runs_on_llvmpipe(ctx); }

}  // namespace
}  // namespace rasterpos

using namespace rasterpos;

rasterpos_context* rasterpos_create(gl_context* ctx) {
  if (options().stats) report_stats_at_exit();
  if (options().stock || !can_serve(ctx)) return nullptr;

  const InstructionSet set = best_instruction_set();
  if (takes_for_geometry(set, RASTERPOS_LARGE_DRAWS)) take_large_draws(ctx, set);
  if (takes_for_geometry(set, RASTERPOS_LINE_BATCHES)) set_lines_up_in_batches(ctx, set);
  if (takes_for_geometry(set, RASTERPOS_DIRECT_BLITS)) blit_directly(ctx, set);
  if (rasterpos_takes(RASTERPOS_RECTANGLES)) set_rectangles_up_whole(ctx);
  if (rasterpos_takes(RASTERPOS_PASSES)) take_passes(ctx, set);
  // The others have no raster position.
  if (!_mesa_is_desktop_gl_compat(ctx)) return nullptr;

  static_assert(alignof(Module) <= alignof(std::max_align_t));
  void* memory = allocate(sizeof(Module));
  if (!memory) return nullptr;
  use_own_shader_cache_entries(ctx);
  return new (memory) Module(ctx, set);
}

void rasterpos_destroy(gl_context* ctx) {
  if (!ctx->rasterpos) return;
  ctx->rasterpos->flush();
  // First, as deleting its programs would call a hook.
  Module* module = std::exchange(ctx->rasterpos, nullptr);
  std::destroy_at(module);
  std::free(module);
}

void rasterpos_state_changed(rasterpos_context* module, unsigned new_state) {
  module->fixed_function.state_changed(new_state);
  if ((new_state & ~kCurrentValueState) != 0) module->fragment_stage.forget();
  if ((new_state & _NEW_PROGRAM) != 0) module->shaders_read_material = shaders_read_material(module->ctx);
}

void rasterpos_fragment_key_changed(rasterpos_context* module, const st_fp_variant_key* key) {
  module->fragment_stage.set_key(*key);
}

void rasterpos_flush(rasterpos_context* module) { module->flush(); }

bool rasterpos_draw_misses_view(rasterpos_context* module, const pipe_draw_info* info,
                                const pipe_draw_start_count_bias* draw) {
  return module->takes_for_geometry(RASTERPOS_MISSED_PICKS) && misses_the_view(module->ctx, *info, *draw);
}

bool rasterpos_take_stored_vertices(rasterpos_context* module) {
  gl_context* ctx = module->ctx;
  return ctx->RenderMode == GL_RENDER
             ? module->takes_for_geometry(RASTERPOS_SMALL_DRAWS) && draw_stored_vertices(ctx)
             : module->takes_for_geometry(RASTERPOS_MISSED_PICKS) && stored_vertices_miss_the_view(ctx);
}

rasterpos_stages* rasterpos_copy_stages(rasterpos_context* module, gl_shader_program* program) {
  return module ? copy_stages(module->ctx, program) : nullptr;
}
