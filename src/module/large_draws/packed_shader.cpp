// Relies on lanes without a fragment following the others through control flow.
#include "module/large_draws/packed_shader.h"

#include <algorithm>

#include "module/large_draws/costs.h"
#include "module/llvmpipe/lane_reach.h"
#include "module/llvmpipe/target.h"
#include "module/llvmpipe/variant_keys.h"

namespace rasterpos::mesh {
namespace {

using Key = lp_fragment_shader_variant_key;

bool replaces_if_opaque(unsigned function, unsigned source, unsigned destination) {
  return function == PIPE_BLEND_ADD && (source == PIPE_BLENDFACTOR_ONE || source == PIPE_BLENDFACTOR_SRC_ALPHA) &&
         (destination == PIPE_BLENDFACTOR_ZERO || destination == PIPE_BLENDFACTOR_INV_SRC_ALPHA);
}

bool opaque_colors_replace(const Key& key) {
  const pipe_rt_blend_state& blend = key.blend.rt[0];
  if (key.nr_cbufs != 1 || key.cbuf_format[0] == PIPE_FORMAT_NONE || key.resource_1d || key.blend.logicop_enable ||
      key.blend.alpha_to_coverage || key.blend.alpha_to_one ||
      util_format_get_blocksize(key.cbuf_format[0]) != sizeof(uint32_t) ||
      !util_format_colormask_full(util_format_description(key.cbuf_format[0]), blend.colormask)) {
    return false;
  }
  return !blend.blend_enable || (with_alpha(key.cbuf_format[0]) != PIPE_FORMAT_NONE &&
                                 replaces_if_opaque(blend.rgb_func, blend.rgb_src_factor, blend.rgb_dst_factor) &&
                                 replaces_if_opaque(blend.alpha_func, blend.alpha_src_factor, blend.alpha_dst_factor));
}

// Then the winner of a sample stays the winner, whichever others turn out to be discarded.
bool depths_alone_decide(const Key& key) {
  if (key.stencil[0].enabled || key.occlusion_count || key.min_samples > 1 ||
      key.cbuf_nr_samples[0] != key.coverage_samples)
    return false;
  if (!key.depth.enabled) return true;
  constexpr std::array kOrders{PIPE_FUNC_LESS, PIPE_FUNC_LEQUAL, PIPE_FUNC_GREATER, PIPE_FUNC_GEQUAL};
  const std::optional<DepthStencilLayout> layout = depth_stencil_layout(key.zsbuf_format);
  return std::ranges::find(kOrders, key.depth.func) != kOrders.end() && key.restrict_depth_values && layout &&
         layout->pixel_bytes <= 4 && key.zsbuf_nr_samples == key.coverage_samples;
}

bool is_deref_of(const nir_intrinsic_instr* access, nir_variable_mode mode, int location) {
  const nir_variable* variable = nir_intrinsic_get_var(access, 0);
  return variable && variable->data.mode == mode && variable->data.location == location;
}

// VTK writes gl_FragCoord.z to gl_FragDepth, which changes nothing where a pixel has one sample.
bool stores_its_own_depth(const nir_intrinsic_instr* store, const Key& key) {
  const nir_scalar value = nir_scalar_resolved(store->src[1].ssa, 0);
  return !key.multisample && store->instr.block->cf_node.parent->type == nir_cf_node_function &&
         nir_scalar_is_intrinsic(value) && nir_scalar_intrinsic_op(value) == nir_intrinsic_load_deref &&
         value.comp == 2 &&
         is_deref_of(nir_instr_as_intrinsic(value.def->parent_instr), nir_var_shader_in, VARYING_SLOT_POS);
}

bool computes_depth(const nir_instr* instruction, const Key& key) {
  const nir_intrinsic_instr* store =
      instruction->type == nir_instr_type_intrinsic ? nir_instr_as_intrinsic(instruction) : nullptr;
  return store && store->intrinsic == nir_intrinsic_store_deref &&
         is_deref_of(store, nir_var_shader_out, FRAG_RESULT_DEPTH) && !stores_its_own_depth(store, key);
}

bool has_plain_interface(const lp_fragment_shader* shader, const Key& key) {
  const auto* nir = nir_of(shader);
  constexpr uint64_t kCoverage = BITFIELD64_BIT(FRAG_RESULT_STENCIL) | BITFIELD64_BIT(FRAG_RESULT_SAMPLE_MASK);
  return (nir->info.outputs_written & BITFIELD64_BIT(FRAG_RESULT_DATA0)) != 0 &&
         (nir->info.outputs_written & kCoverage) == 0 && !nir->info.writes_memory &&
         !nir->info.fs.uses_fbfetch_output && !nir->info.fs.early_fragment_tests && !nir->info.fs.post_depth_coverage &&
         has_centred_inputs(shader, key);
}

Packing packing_of(const lp_fragment_shader_variant* variant) {
  const Key& key = variant->key;
  if (!opaque_colors_replace(key) || !depths_alone_decide(key) || !has_plain_interface(variant->shader, key))
    return Packing::kNone;
  nir_function_impl* main = nir_shader_get_entrypoint(nir_of(variant->shader));
  Packing packing = Packing::kPixels;
  nir_foreach_block(block, main) {
    nir_foreach_instr(instruction, block) {
      const Reach reach = reach_of(instruction, key);
      // After a branch, the values of a quad's other pixels depend on the rest of the vector.
      if (reach > (block == nir_start_block(main) ? Reach::kQuad : Reach::kOwnLane) || computes_depth(instruction, key))
        return Packing::kNone;
      if (reach == Reach::kQuad) packing = Packing::kQuads;
    }
  }
  return packing;
}

// It shades, tests alpha, counts the pixels that are left, and stores their colours.
void compile_packed(Llvmpipe* lp, lp_fragment_shader_variant* variant) {
  const Allocation<Key> key = storing_key(variant);
  if (!key) return;
  key->packed = true;
  key->occlusion_count = key->alpha.enabled || nir_of(variant->shader)->info.fs.uses_discard;
  variant->packed = llvmpipe_create_helper_variant(lp, variant, key.get());
}

bool can_be_gathered(const lp_fragment_shader_variant* variant) {
  const Key& key = variant->key;
  const nir_shader* nir = nir_of(variant->shader);
  if (key.multisample || key.resource_1d || key.blend.alpha_to_coverage || key.zsbuf_nr_samples > 1 ||
      std::ranges::max(key.cbuf_nr_samples) > 1 || nir->info.fs.uses_fbfetch_output || nir->num_inputs >= kMostInputs) {
    return false;
  }
  nir_foreach_block(block, nir_shader_get_entrypoint(nir)) {
    nir_foreach_instr(instruction, block) {
      if (reach_of(instruction, key) != Reach::kOwnLane) return false;
    }
  }
  return true;
}

}  // namespace

void consider_gathering(Llvmpipe* lp, lp_fragment_shader_variant* variant) {
  if (variant->has_decided_gathering || !is_worth_compiling(__atomic_load_n(&variant->num_scattered, __ATOMIC_RELAXED)))
    return;
  variant->has_decided_gathering = true;
  const auto key =
      rasterpos_takes(RASTERPOS_GATHERED_PIXELS) && can_be_gathered(variant) ? copy_of_key(variant) : nullptr;
  if (!key) return;
  key->packed = key->optional = true;
  key->wide = can_be_wide(variant->shader, *key);
  __atomic_store_n(&variant->gathered, llvmpipe_create_helper_variant(lp, variant, key.get()), __ATOMIC_RELEASE);
}

Packing packing_for(Llvmpipe* lp, lp_fragment_shader_variant* variant, size_t primitives) {
  if (static_cast<Packing>(variant->packing) == Packing::kUnknown) {
    if (!is_worth_compiling(variant->num_primitives + primitives)) {
      variant->num_primitives += primitives;
      return Packing::kNone;
    }
    const Packing packing = rasterpos_takes(RASTERPOS_PACKED_PIXELS) ? packing_of(variant) : Packing::kNone;
    if (packing != Packing::kNone) compile_packed(lp, variant);
    variant->packing = static_cast<uint8_t>(variant->packed ? packing : Packing::kNone);
  }
  return static_cast<Packing>(variant->packing);
}

}  // namespace rasterpos::mesh
