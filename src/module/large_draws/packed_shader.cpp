// Relies on how gallivm runs a vector: which operations look at other lanes, and that lanes without a fragment follow
// the others through control flow.
#include "module/large_draws/packed_shader.h"

#include <algorithm>

#include "module/large_draws/costs.h"
#include "module/llvmpipe/target.h"
#include "support/allocation.h"

namespace rasterpos::mesh {
namespace {

using Key = lp_fragment_shader_variant_key;

// The format with alpha that has the same colour bytes, if the channels have 8 bits.
pipe_format with_alpha(pipe_format format) {
  switch (format) {
    case PIPE_FORMAT_B8G8R8A8_UNORM:
    case PIPE_FORMAT_B8G8R8X8_UNORM: return PIPE_FORMAT_B8G8R8A8_UNORM;
    case PIPE_FORMAT_R8G8B8A8_UNORM:
    case PIPE_FORMAT_R8G8B8X8_UNORM: return PIPE_FORMAT_R8G8B8A8_UNORM;
    default: return PIPE_FORMAT_NONE;
  }
}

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

Packing packing_of(const nir_tex_instr* texture, const Key& key) {
  for (unsigned i = 0; i < texture->num_srcs; ++i) {
    constexpr std::array kKnown{nir_tex_src_coord,    nir_tex_src_projector, nir_tex_src_comparator,
                                nir_tex_src_offset,   nir_tex_src_bias,      nir_tex_src_lod,
                                nir_tex_src_ms_index, nir_tex_src_ddx,       nir_tex_src_ddy};
    if (std::ranges::find(kKnown, texture->src[i].src_type) == kKnown.end()) return Packing::kNone;
  }
  if (texture->op == nir_texop_txf || texture->op == nir_texop_txf_ms || texture->op == nir_texop_txs) {
    const int level = nir_tex_instr_src_index(texture, nir_tex_src_lod);
    return level < 0 || nir_src_is_const(texture->src[level].src) ? Packing::kPixels : Packing::kNone;
  }
  constexpr std::array kFiltering{nir_texop_tex, nir_texop_txb, nir_texop_txl, nir_texop_txd};
  const lp_sampler_static_state* sampler =
      lp_fs_variant_key_sampler_idx(&key, static_cast<int>(texture->sampler_index));
  if (std::ranges::find(kFiltering, texture->op) == kFiltering.end() || !sampler) return Packing::kNone;
  // One quad of a vector can choose between two filters for all.
  const lp_static_sampler_state& filters = sampler->sampler_state;
  if (filters.min_img_filter != filters.mag_img_filter || filters.aniso != 0) return Packing::kNone;
  return filters.min_mip_filter == PIPE_TEX_MIPFILTER_NONE ? Packing::kPixels : Packing::kQuads;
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

Packing packing_of(const nir_intrinsic_instr* intrinsic, const Key& key) {
  switch (intrinsic->intrinsic) {
    case nir_intrinsic_store_deref:
      return !is_deref_of(intrinsic, nir_var_shader_out, FRAG_RESULT_DEPTH) || stores_its_own_depth(intrinsic, key)
                 ? Packing::kPixels
                 : Packing::kNone;
    case nir_intrinsic_load_deref:
    case nir_intrinsic_load_ubo:
    case nir_intrinsic_load_front_face:
    case nir_intrinsic_decl_reg:
    case nir_intrinsic_load_reg:
    case nir_intrinsic_load_reg_indirect:
    case nir_intrinsic_store_reg:
    case nir_intrinsic_store_reg_indirect:
    case nir_intrinsic_terminate:
    case nir_intrinsic_terminate_if: return Packing::kPixels;
    case nir_intrinsic_ddx:
    case nir_intrinsic_ddx_coarse:
    case nir_intrinsic_ddx_fine:
    case nir_intrinsic_ddy:
    case nir_intrinsic_ddy_coarse:
    case nir_intrinsic_ddy_fine: return Packing::kQuads;
    default: return Packing::kNone;
  }
}

Packing packing_of(const nir_instr* instruction, const Key& key) {
  switch (instruction->type) {
    case nir_instr_type_tex: return packing_of(nir_instr_as_tex(instruction), key);
    case nir_instr_type_intrinsic: return packing_of(nir_instr_as_intrinsic(instruction), key);
    case nir_instr_type_call: return Packing::kNone;
    default: return Packing::kPixels;
  }
}

bool has_plain_interface(const lp_fragment_shader* shader, const Key& key) {
  const auto* nir = nir_of(shader);
  constexpr uint64_t kCoverage = BITFIELD64_BIT(FRAG_RESULT_STENCIL) | BITFIELD64_BIT(FRAG_RESULT_SAMPLE_MASK);
  const auto is_at_centre = [&](const lp_shader_input& input) {
    return !key.multisample || input.location == TGSI_INTERPOLATE_LOC_CENTER;
  };
  return (nir->info.outputs_written & BITFIELD64_BIT(FRAG_RESULT_DATA0)) != 0 &&
         (nir->info.outputs_written & kCoverage) == 0 && !nir->info.writes_memory &&
         !nir->info.fs.uses_fbfetch_output && !nir->info.fs.early_fragment_tests && !nir->info.fs.post_depth_coverage &&
         std::all_of(shader->inputs, shader->inputs + nir->num_inputs, is_at_centre);
}

Packing packing_of(const lp_fragment_shader_variant* variant) {
  const Key& key = variant->key;
  if (!opaque_colors_replace(key) || !depths_alone_decide(key) || !has_plain_interface(variant->shader, key))
    return Packing::kNone;
  nir_function_impl* main = nir_shader_get_entrypoint(nir_of(variant->shader));
  Packing packing = Packing::kPixels;
  nir_foreach_block(block, main) {
    nir_foreach_instr(instruction, block) {
      const Packing needed = packing_of(instruction, key);
      // After a branch, the values of a quad's other pixels depend on the rest of the vector.
      if (needed == Packing::kNone || (needed == Packing::kQuads && block != nir_start_block(main)))
        return Packing::kNone;
      packing = std::max(packing, needed);
    }
  }
  return packing;
}

// It shades, tests alpha, counts the pixels that are left, and stores their colours.
void compile_packed(Llvmpipe* lp, lp_fragment_shader_variant* variant) {
  const size_t bytes = variant->shader->variant_key_size;
  const Allocation<Key> key(static_cast<Key*>(allocate(bytes)));
  if (!key) return;
  std::memcpy(key.get(), &variant->key, bytes);
  key->packed = true;
  key->occlusion_count = key->alpha.enabled || nir_of(variant->shader)->info.fs.uses_discard;
  std::memset(&key->depth, 0, sizeof key->depth);
  key->depth_clamp = key->multisample = key->no_ms_sample_mask_out = false;
  key->zsbuf_format = PIPE_FORMAT_NONE;
  key->zsbuf_nr_samples = 0;
  key->cbuf_nr_samples[0] = key->coverage_samples = 1;
  if (key->blend.rt[0].blend_enable) {
    key->cbuf_format[0] = with_alpha(key->cbuf_format[0]);
    key->blend.rt[0].blend_enable = false;
    key->blend.rt[0].colormask = PIPE_MASK_RGBA;
  }
  llvmpipe_add_packed_variant(lp, variant, key.get());
}

}  // namespace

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
