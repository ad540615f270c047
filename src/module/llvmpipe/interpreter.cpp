#include "module/llvmpipe/interpreter.h"

#include <algorithm>

#include "module/llvmpipe/arithmetic.h"
#include "support/allocation.h"
#include "support/rounding.h"

namespace rasterpos {
namespace {

using Vector = std::array<uint32_t, 4>;

class Interpreter {
 public:
  Interpreter(const InterpretedVertex& vertex, Vector* values) : vertex_(vertex), values_(values) {}

  bool run(nir_instr* instruction) {
    const nir_def* def = nir_instr_def(instruction);
    if (def && (def->bit_size != 32 || def->num_components > Vector().size())) return false;
    switch (instruction->type) {
      case nir_instr_type_alu: return compute(nir_instr_as_alu(instruction));
      case nir_instr_type_intrinsic: return move(nir_instr_as_intrinsic(instruction));
      case nir_instr_type_deref: return nir_instr_as_deref(instruction)->deref_type == nir_deref_type_var;
      case nir_instr_type_load_const: {
        const nir_load_const_instr* constant = nir_instr_as_load_const(instruction);
        std::ranges::transform(std::span(constant->value, constant->def.num_components), of(constant->def).begin(),
                               &nir_const_value::u32);
        return true;
      }
      default: return false;
    }
  }

 private:
  Vector& of(const nir_def& def) { return values_[def.index]; }

  bool compute(const nir_alu_instr* alu) {
    const auto source = [&](unsigned index, unsigned channel) {
      return of(*alu->src[index].src.ssa)[alu->src[index].swizzle[channel]];
    };
    const bool is_vector = nir_op_is_vec(alu->op);
    const unsigned count = nir_op_infos[alu->op].num_inputs;
    if (count > Vector().size()) return false;
    for (unsigned channel = 0; channel < alu->def.num_components; ++channel) {
      Vector sources;
      for (unsigned i = 0; i < count; ++i) sources[i] = source(i, is_vector ? 0 : channel);
      const auto result = is_vector ? sources[channel] : exact_result(alu->op, std::span(sources).first(count));
      if (!result) return false;
      of(alu->def)[channel] = *result;
    }
    return true;
  }

  bool move(nir_intrinsic_instr* call) {
    if (call->intrinsic == nir_intrinsic_load_ubo) return load_constants(call);
    const bool loads = call->intrinsic == nir_intrinsic_load_deref;
    if (!loads && call->intrinsic != nir_intrinsic_store_deref) return false;
    const auto& variable = nir_intrinsic_get_var(call, 0)->data;
    if (variable.mode != (loads ? nir_var_shader_in : nir_var_shader_out) || variable.location_frac != 0) return false;
    if (loads) {
      assert(variable.driver_location < vertex_.inputs.size());
      std::memcpy(of(call->def).data(), vertex_.inputs[variable.driver_location], sizeof(Vector));
      return true;
    }
    u_foreach_bit(channel, nir_intrinsic_write_mask(call)) {
      std::memcpy(&vertex_.outputs[variable.driver_location][channel], &of(*call->src[1].ssa)[channel], sizeof(float));
    }
    return true;
  }

  bool load_constants(const nir_intrinsic_instr* call) {
    const size_t first = of(*call->src[1].ssa)[0] / sizeof(float);
    if (of(*call->src[0].ssa)[0] != 0 || first + call->def.num_components > vertex_.constants.size()) return false;
    std::memcpy(of(call->def).data(), &vertex_.constants[first], call->def.num_components * sizeof(float));
    return true;
  }

  const InterpretedVertex& vertex_;
  Vector* values_;
};

}  // namespace

bool interpret(nir_shader* shader, const InterpretedVertex& vertex) {
  nir_function_impl* main = nir_shader_get_entrypoint(shader);
  if (!exec_list_is_singular(&main->body) || !rounds_to_nearest()) return false;
  const Allocation<Vector> values(static_cast<Vector*>(allocate(main->ssa_alloc * sizeof(Vector))));
  if (!values) return false;
  // The compiled shader starts its outputs at 0.
  std::memset(vertex.outputs, 0, shader->num_outputs * sizeof *vertex.outputs);
  Interpreter interpreter(vertex, values.get());
  nir_foreach_instr(instruction, nir_start_block(main)) {
    if (!interpreter.run(instruction)) return false;
  }
  return true;
}

}  // namespace rasterpos
