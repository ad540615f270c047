#include "module/linking/versions.h"

#include "compiler/glsl/gl_nir_linker.h"
#include "compiler/nir/nir_builder.h"
#include "rasterpos/rasterpos.h"

namespace rasterpos {
namespace {

// A value that no pass can know. It belongs to another driver, so no shader for llvmpipe has it otherwise.
constexpr nir_intrinsic_op kIsRaster = nir_intrinsic_load_is_first_fan_agx;

nir_def* load_is_raster(nir_builder* b) { return nir_load_system_value(b, kIsRaster, 0, 1, 1); }

bool decide_version(nir_builder* b, nir_intrinsic_instr* load, void* version) {
  if (load->intrinsic != kIsRaster) return false;
  b->cursor = nir_before_instr(&load->instr);
  nir_def_replace(&load->def, nir_imm_bool(b, *static_cast<Version*>(version) == Version::kRaster));
  return true;
}

bool drop_store(nir_builder* /*b*/, nir_intrinsic_instr* store, void* kept) {
  if (store->intrinsic != nir_intrinsic_store_output) return false;
  const nir_io_semantics output = nir_intrinsic_io_semantics(store);
  if ((BITFIELD64_RANGE(output.location, output.num_slots) & *static_cast<uint64_t*>(kept)) != 0) return false;
  nir_instr_remove(&store->instr);
  return true;
}

// So that selection and feedback read no array that they have no use for.
void keep_reported_outputs(nir_shader* shader, const st_common_variant_key& key) {
  uint64_t kept = VARYING_BIT_POS | VARYING_BIT_CLIP_VERTEX | VARYING_BIT_CLIP_DIST0 | VARYING_BIT_CLIP_DIST1 |
                  VARYING_BIT_CULL_DIST0 | VARYING_BIT_CULL_DIST1 | VARYING_BIT_VIEWPORT;
  if (key.reports_color) kept |= VARYING_BIT_COL0 | VARYING_BIT_BFC0;
  if (key.reports_texcoord) kept |= VARYING_BIT_TEX0;
  nir_shader_intrinsics_pass(shader, drop_store, nir_metadata_control_flow, &kept);
  gl_nir_opts(shader);
}

// Mesa numbers the arrays and the outputs by this, for transform feedback too.
void forget_what_is_gone(nir_shader* shader) {
  nir_shader_gather_info(shader, nir_shader_get_entrypoint(shader));
  nir_recompute_io_bases(shader, kInputsAndOutputs);
  if ((shader->info.outputs_written & (VARYING_BIT_CLIP_DIST0 | VARYING_BIT_CLIP_DIST1)) == 0)
    shader->info.clip_distance_array_size = shader->info.cull_distance_array_size = 0;
}

// Feedback mode finds a vertex's colour and texture coordinates by the program's table. All variants that report one
// of them have it in the same place.
void number_for_feedback(gl_program* program, uint64_t outputs, unsigned slot) {
  reinterpret_cast<gl_vertex_program*>(program)->result_to_output[slot] =
      (outputs & BITFIELD64_BIT(slot)) != 0 ? util_bitcount64(outputs & BITFIELD64_MASK(slot)) : 0xff;
}

}  // namespace

void add_raster_version(nir_shader* shader, const nir_shader* copy, hash_table* variables) {
  assert(shader->info.io_lowered && copy->info.io_lowered);
  nir_function_impl* entry = nir_shader_get_entrypoint(shader);
  nir_cf_list linked;
  nir_cf_list_extract(&linked, &entry->body);

  nir_builder b = nir_builder_at(nir_before_impl(entry));
  nir_if* choice = nir_push_if(&b, load_is_raster(&b));
  nir_inline_function_impl(&b, nir_shader_get_entrypoint(copy), nullptr, variables);
  nir_cf_reinsert(&linked, nir_after_cf_list(&choice->else_list));
  nir_index_ssa_defs(entry);
  nir_metadata_preserve(entry, nir_metadata_none);

  nir_recompute_io_bases(shader, kInputsAndOutputs);
  // The linker clears these where it turns the distances into ordinary varyings.
  shader->info.clip_distance_array_size |= copy->info.clip_distance_array_size;
  shader->info.cull_distance_array_size |= copy->info.cull_distance_array_size;
  nir_validate_shader(shader, "with its raster version");
}

bool keep_version(nir_shader* shader, Version version) {
  if (!nir_shader_intrinsics_pass(shader, decide_version, nir_metadata_control_flow, &version)) return false;
  nir_opt_constant_folding(shader);
  nir_opt_dead_cf(shader);
  nir_opt_dce(shader);
  nir_validate_shader(shader, "with one version");
  return true;
}

}  // namespace rasterpos

using namespace rasterpos;

bool rasterpos_prepare_vertex_shader(gl_program* program, nir_shader* shader, const st_common_variant_key* key) {
  assert(shader->info.stage == MESA_SHADER_VERTEX);
  // Selection and feedback run no later stage either.
  if (!keep_version(shader, key->for_raster_pos || key->is_draw_shader ? Version::kRaster : Version::kGeometry))
    return false;
  if (key->is_draw_shader) keep_reported_outputs(shader, *key);
  forget_what_is_gone(shader);
  if (key->reports_color) number_for_feedback(program, shader->info.outputs_written, VARYING_SLOT_COL0);
  if (key->reports_texcoord) number_for_feedback(program, shader->info.outputs_written, VARYING_SLOT_TEX0);
  return true;
}
