#include "module/linking/resources.h"

#include "util/set.h"

namespace rasterpos {
namespace {

void add_used_uniforms(set* uniforms, nir_shader* shader) {
  nir_foreach_block(block, nir_shader_get_entrypoint(shader)) {
    nir_foreach_instr(instruction, block) {
      if (instruction->type != nir_instr_type_deref) continue;
      const nir_deref_instr* deref = nir_instr_as_deref(instruction);
      if (deref->deref_type == nir_deref_type_var && deref->var->data.mode == nir_var_uniform)
        _mesa_set_add(uniforms, deref->var);
    }
  }
}

const glsl_type* type_of(const set_entry* uniform) { return static_cast<const nir_variable*>(uniform->key)->type; }

bool fits_limits(const gl_program_constants& limits, set* uniforms) {
  unsigned components = 0;
  unsigned samplers = 0;
  set_foreach(uniforms, uniform) {
    components += glsl_get_component_slots(type_of(uniform));
    samplers += glsl_type_get_sampler_count(type_of(uniform));
  }
  return components <= limits.MaxUniformComponents && samplers <= limits.MaxTextureImageUnits;
}

// Samplers of different types may not share a unit (7.10), and one that the program never sets is on unit 0.
bool has_one_sampler_type(set* uniforms) {
  const glsl_type* only = nullptr;
  set_foreach(uniforms, uniform) {
    const glsl_type* type = glsl_without_array(type_of(uniform));
    if (!glsl_contains_sampler(type)) continue;
    if (!glsl_type_is_sampler(type) || (only && only != type)) return false;
    only = type;
  }
  return true;
}

}  // namespace

bool can_afford(const gl_context* ctx, const gl_shader_program* program, nir_shader* copy, hash_table* variables) {
  const gl_shader_stage stage = copy->info.stage;
  set* uniforms = _mesa_pointer_set_create(copy);
  if (!uniforms) return false;
  add_used_uniforms(uniforms, program->_LinkedShaders[stage]->Program->nir);
  const unsigned linked_count = uniforms->entries;

  bool adds_sampler = false;
  nir_foreach_variable_with_modes(uniform, copy, nir_var_uniform) {
    const hash_entry* original = _mesa_hash_table_search(variables, uniform);
    bool was_used = false;
    _mesa_set_search_or_add(uniforms, original ? original->data : uniform, &was_used);
    adds_sampler = adds_sampler || (!was_used && glsl_contains_sampler(uniform->type));
  }
  if (uniforms->entries == linked_count) return true;
  if (!fits_limits(ctx->Const.Program[stage], uniforms)) return false;
  if (!adds_sampler) return true;

  for (const gl_linked_shader* other : program->_LinkedShaders) {
    if (other) add_used_uniforms(uniforms, other->Program->nir);
  }
  // A pipeline may bring any other sampler.
  return !program->SeparateShader && has_one_sampler_type(uniforms);
}

}  // namespace rasterpos
