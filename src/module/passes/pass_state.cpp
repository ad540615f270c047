#include "module/passes/pass_state.h"

#include "module/llvmpipe/target.h"
#include "module/llvmpipe/variant_keys.h"

namespace rasterpos::pass {
namespace {

using Key = lp_fragment_shader_variant_key;

bool read_factor(unsigned factor, BlendFactor& result) {
  switch (factor) {
    case PIPE_BLENDFACTOR_ZERO: result = BlendFactor::kZero; return true;
    case PIPE_BLENDFACTOR_ONE: result = BlendFactor::kOne; return true;
    case PIPE_BLENDFACTOR_SRC_ALPHA: result = BlendFactor::kSourceAlpha; return true;
    case PIPE_BLENDFACTOR_INV_SRC_ALPHA: result = BlendFactor::kOneMinusSourceAlpha; return true;
    default: return false;
  }
}

bool read_blend(const pipe_rt_blend_state& blend, FragmentOps& ops) {
  if (!blend.blend_enable) return true;
  const bool is_known = blend.rgb_func == PIPE_BLEND_ADD && blend.alpha_func == PIPE_BLEND_ADD &&
                        read_factor(blend.rgb_src_factor, ops.source_color) &&
                        read_factor(blend.alpha_src_factor, ops.source_alpha) &&
                        read_factor(blend.rgb_dst_factor, ops.destination_color) &&
                        read_factor(blend.alpha_dst_factor, ops.destination_alpha);
  ops.combine = ops.cheapest_blend();
  return is_known;
}

bool read_depth_test(const Key& key, FragmentOps& ops) {
  if (!key.depth.enabled) return true;
  const std::optional<DepthStencilLayout> layout = depth_stencil_layout(key.zsbuf_format);
  if (!layout || layout->pixel_bytes != depth_bytes(layout->depth) || key.depth_clamp || !key.restrict_depth_values)
    return false;
  static_assert(PIPE_FUNC_GREATER == static_cast<int>(Compare::kGreater));
  ops.depth_format = layout->depth;
  ops.depth_test = static_cast<Compare>(key.depth.func);
  ops.depth_write = key.depth.writemask;
  return true;
}

bool has_one_plain_buffer(const Key& key) {
  return key.nr_cbufs == 1 && with_alpha(key.cbuf_format[0]) != PIPE_FORMAT_NONE && !key.resource_1d &&
         key.cbuf_nr_samples[0] == 1 && key.zsbuf_nr_samples <= 1 && !key.multisample &&
         util_format_colormask_full(util_format_description(key.cbuf_format[0]), key.blend.rt[0].colormask);
}

}  // namespace

std::optional<FragmentOps> operations_of(const Key& key) {
  FragmentOps ops;
  const bool is_known = has_one_plain_buffer(key) && !key.stencil[0].enabled && !key.occlusion_count &&
                        !key.blend.logicop_enable && !key.blend.alpha_to_coverage && !key.blend.alpha_to_one &&
                        read_blend(key.blend.rt[0], ops) && read_depth_test(key, ops);
  return is_known ? std::optional(ops) : std::nullopt;
}

}  // namespace rasterpos::pass
