#include "module/linking/stages.h"

#include "compiler/glsl/gl_nir_linker.h"
#include "compiler/nir/nir_builder.h"
#include "module/linking/resources.h"
#include "module/linking/versions.h"

// The owner of all that it points to, but the context and the program.
struct rasterpos_stages {
  const gl_context* ctx;
  const gl_shader_program* program;
  // Null for a stage that needs no raster version.
  nir_shader* vertex;
  nir_shader* fragment;
  // From the variables of the copies to the originals.
  hash_table* variables;
};

namespace rasterpos {
namespace {

// The outputs that the raster state is made of.
constexpr uint64_t kRasterValues = VARYING_BIT_COL0 | VARYING_BIT_COL1 | VARYING_BIT_FOGC | VARYING_BITS_TEX_ANY;

nir_shader* linked_stage(const gl_shader_program* program, gl_shader_stage stage) {
  return program->_LinkedShaders[stage] ? program->_LinkedShaders[stage]->Program->nir : nullptr;
}

// Such a variable has no location yet, unless the shader gives it one.
bool is_own_varying(const nir_intrinsic_instr* access, nir_variable_mode mode) {
  const nir_deref_instr* deref = nir_src_as_deref(access->src[0]);
  if (!nir_deref_mode_is(deref, mode)) return false;
  const int location = nir_deref_instr_get_variable(deref)->data.location;
  return location < 0 || location >= VARYING_SLOT_VAR0;
}

bool drop_own_output(nir_builder* /*b*/, nir_intrinsic_instr* store, void* /*data*/) {
  if (store->intrinsic != nir_intrinsic_store_deref || !is_own_varying(store, nir_var_shader_out)) return false;
  nir_instr_remove(&store->instr);
  return true;
}

bool zero_own_input(nir_builder* b, nir_intrinsic_instr* load, void* /*data*/) {
  const bool reads = load->intrinsic == nir_intrinsic_load_deref ||
                     load->intrinsic == nir_intrinsic_interp_deref_at_centroid ||
                     load->intrinsic == nir_intrinsic_interp_deref_at_sample ||
                     load->intrinsic == nir_intrinsic_interp_deref_at_offset;
  if (!reads || !is_own_varying(load, nir_var_shader_in)) return false;
  b->cursor = nir_before_instr(&load->instr);
  nir_def_replace(&load->def, nir_imm_zero(b, load->def.num_components, load->def.bit_size));
  return true;
}

bool has_varyings(nir_shader* fragment) {
  nir_foreach_shader_in_variable(input, fragment) {
    if (input->data.location != VARYING_SLOT_POS) return true;
  }
  return false;
}

nir_shader* copy_of(nir_shader* shader, rasterpos_stages* stages) {
  nir_shader* copy = nir_shader_clone(stages, shader);
  foreach_two_lists(copied, &copy->variables, original, &shader->variables) {
    _mesa_hash_table_insert(stages->variables, exec_node_data(nir_variable, copied, node),
                            exec_node_data(nir_variable, original, node));
  }
  return copy;
}

// Takes the copy as far as the linker has taken the original.
void lower(nir_shader* copy) {
  nir_shader_intrinsics_pass(copy, copy->info.stage == MESA_SHADER_VERTEX ? drop_own_output : zero_own_input,
                             nir_metadata_control_flow, nullptr);
  nir_opt_dce(copy);
  nir_remove_dead_variables(copy, kInputsAndOutputs, nullptr);
  gl_nir_opts(copy);
  nir_lower_io_passes(copy, /*renumber_vs_inputs=*/true);
  // What the shader leaves unwritten has just become a store of nothing.
  while (nir_opt_undef(copy) || nir_copy_prop(copy)) nir_opt_dce(copy);
  nir_remove_dead_variables(copy, nir_var_uniform, nullptr);
}

void forget_removed_variables(rasterpos_stages* stages, nir_shader* copy) {
  nir_foreach_variable_in_shader(variable, copy) {
    hash_entry* original = _mesa_hash_table_search(stages->variables, variable);
    // Taking a node from its list clears its links.
    if (original && !static_cast<nir_variable*>(original->data)->node.next)
      _mesa_hash_table_remove(stages->variables, original);
  }
}

void join(rasterpos_stages* stages, nir_shader* copy) {
  nir_shader* linked = linked_stage(stages->program, copy->info.stage);
  lower(copy);
  forget_removed_variables(stages, copy);
  if (can_afford(stages->ctx, stages->program, copy, stages->variables))
    add_raster_version(linked, copy, stages->variables);
}

}  // namespace

void use_own_shader_cache_entries(gl_context* ctx) { ctx->st->options.config_options_sha1[0] ^= 1; }

rasterpos_stages* copy_stages(const gl_context* ctx, gl_shader_program* program) {
  const unsigned all = program->data->linked_stages;
  auto* stages = util_bitcount(all) > 1 ? rzalloc(nullptr, rasterpos_stages) : nullptr;
  if (!stages) return nullptr;
  stages->ctx = ctx;
  stages->program = program;
  stages->variables = _mesa_pointer_hash_table_create(stages);
  if (!stages->variables) return stages;

  // The linker leaves the position and the clipping alone if the rasterizer comes next.
  const bool has_middle = (all & ~(1U << MESA_SHADER_VERTEX | 1U << MESA_SHADER_FRAGMENT)) != 0;
  nir_shader* vertex = linked_stage(program, MESA_SHADER_VERTEX);
  if (vertex && (has_middle || (vertex->info.outputs_written & kRasterValues) != 0))
    stages->vertex = copy_of(vertex, stages);
  nir_shader* fragment = linked_stage(program, MESA_SHADER_FRAGMENT);
  if (fragment && has_varyings(fragment)) stages->fragment = copy_of(fragment, stages);
  return stages;
}

}  // namespace rasterpos

void rasterpos_join_stages(rasterpos_stages* stages, bool linked) {
  if (!stages) return;
  for (nir_shader* copy : {stages->vertex, stages->fragment}) {
    if (copy && linked) rasterpos::join(stages, copy);
  }
  ralloc_free(stages);
}
