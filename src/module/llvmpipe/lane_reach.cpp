#include "module/llvmpipe/lane_reach.h"

#include <algorithm>

#include "rasterpos/shortcuts.h"

namespace rasterpos {
namespace {

using Key = lp_fragment_shader_variant_key;

Reach reach_of(const nir_tex_instr* texture, const Key& key) {
  constexpr std::array kKnown{nir_tex_src_coord, nir_tex_src_comparator, nir_tex_src_offset, nir_tex_src_bias,
                              nir_tex_src_lod,   nir_tex_src_ms_index,   nir_tex_src_ddx,    nir_tex_src_ddy};
  const auto is_known = [&](const nir_tex_src& source) {
    return std::ranges::find(kKnown, source.src_type) != kKnown.end();
  };
  if (texture->is_sparse || !std::all_of(texture->src, texture->src + texture->num_srcs, is_known))
    return Reach::kUnknown;
  if (texture->op == nir_texop_txf || texture->op == nir_texop_txf_ms || texture->op == nir_texop_txs) {
    const int level = nir_tex_instr_src_index(texture, nir_tex_src_lod);
    return level < 0 || nir_src_is_const(texture->src[level].src) ? Reach::kOwnLane : Reach::kUnknown;
  }
  constexpr std::array kFiltering{nir_texop_tex, nir_texop_txb, nir_texop_txl, nir_texop_txd};
  const lp_sampler_static_state* unit = lp_fs_variant_key_sampler_idx(&key, static_cast<int>(texture->sampler_index));
  if (std::ranges::find(kFiltering, texture->op) == kFiltering.end() || !unit) return Reach::kUnknown;
  const lp_static_sampler_state& filters = unit->sampler_state;
  // One quad of a vector can choose between two filters for all.
  if (filters.min_img_filter != filters.mag_img_filter || filters.aniso != 0) return Reach::kVector;
  return filters.min_mip_filter == PIPE_TEX_MIPFILTER_NONE ? Reach::kOwnLane : Reach::kQuad;
}

Reach reach_of(const nir_intrinsic_instr* intrinsic) {
  switch (intrinsic->intrinsic) {
    case nir_intrinsic_load_deref:
    case nir_intrinsic_store_deref:
    case nir_intrinsic_load_ubo:
    case nir_intrinsic_load_front_face:
    case nir_intrinsic_decl_reg:
    case nir_intrinsic_load_reg:
    case nir_intrinsic_load_reg_indirect:
    case nir_intrinsic_store_reg:
    case nir_intrinsic_store_reg_indirect:
    case nir_intrinsic_terminate:
    case nir_intrinsic_terminate_if: return Reach::kOwnLane;
    case nir_intrinsic_ddx:
    case nir_intrinsic_ddx_coarse:
    case nir_intrinsic_ddx_fine:
    case nir_intrinsic_ddy:
    case nir_intrinsic_ddy_coarse:
    case nir_intrinsic_ddy_fine: return Reach::kQuad;
    default: return Reach::kUnknown;
  }
}

// A loop ends when no lane with a fragment is left in it, so after one the other lanes depend on the whole vector.
bool halves_are_independent(const lp_fragment_shader* shader, const Key& key) {
  bool has_met_loop = false;
  nir_foreach_block(block, nir_shader_get_entrypoint(nir_of(shader))) {
    has_met_loop |= block->cf_node.parent->type == nir_cf_node_loop;
    nir_foreach_instr(instruction, block) {
      // gallivm has other code for other sizes at other widths.
      const nir_def* result = nir_instr_def(instruction);
      const Reach reach = result && result->bit_size != 32 ? Reach::kUnknown : rasterpos::reach_of(instruction, key);
      if (reach > (has_met_loop ? Reach::kOwnLane : Reach::kVector)) return false;
    }
  }
  return true;
}

}  // namespace

Reach reach_of(const nir_instr* instruction, const Key& key) {
  switch (instruction->type) {
    case nir_instr_type_tex: return reach_of(nir_instr_as_tex(instruction), key);
    case nir_instr_type_intrinsic: return reach_of(nir_instr_as_intrinsic(instruction));
    case nir_instr_type_call: return Reach::kUnknown;
    default: return Reach::kOwnLane;
  }
}

bool has_centred_inputs(const lp_fragment_shader* shader, const Key& key) {
  return !key.multisample ||
         std::all_of(shader->inputs, shader->inputs + nir_of(shader)->num_inputs,
                     [](const lp_shader_input& input) { return input.location == TGSI_INTERPOLATE_LOC_CENTER; });
}

bool can_be_wide(const lp_fragment_shader* shader, const Key& key) {
  // LLVM's time grows faster than the code, and a larger shader has enough to do at once.
  constexpr unsigned kMostInstructions = 3000;
  const shader_info& info = nir_of(shader)->info;
  // A narrow variant skips the colours of fragments that their computed depth hides, which saves more.
  const bool tests_late =
      key.depth.enabled && !key.multisample && (info.outputs_written & BITFIELD64_BIT(FRAG_RESULT_DEPTH)) != 0;
  return rasterpos_takes(RASTERPOS_WIDE_SHADERS) && util_get_cpu_caps()->has_avx2 && lp_native_vector_width == 256 &&
         !tests_late && !key.resource_1d && key.min_samples == 1 && !info.fs.uses_fbfetch_output &&
         shader->info.base.num_instructions <= kMostInstructions && has_centred_inputs(shader, key) &&
         halves_are_independent(shader, key);
}

}  // namespace rasterpos
