// The common texture lookups, with the results of gallivm's own and fewer instructions.
#include <algorithm>

#include "module/shading/filters.h"
#include "module/shading/mip_levels.h"
#include "rasterpos/shading.h"
#include "rasterpos/shortcuts.h"

extern "C" {
#include "gallivm/lp_bld_flow.h"
}

namespace rasterpos::shading {
namespace {

struct Unit {
  const lp_static_texture_state& texture;
  const lp_static_sampler_state& sampler;

  [[nodiscard]] unsigned dimensions() const { return texture_dims(texture.target); }
  [[nodiscard]] std::array<unsigned, 3> wraps() const { return {sampler.wrap_s, sampler.wrap_t, sampler.wrap_r}; }
  [[nodiscard]] bool has_two_filters() const { return sampler.min_img_filter != sampler.mag_img_filter; }
  [[nodiscard]] pipe_tex_mipfilter mip_filter() const {
    const bool has_no_mipmaps = texture.level_zero_only && sampler.max_lod_pos;
    return has_no_mipmaps ? PIPE_TEX_MIPFILTER_NONE : static_cast<pipe_tex_mipfilter>(sampler.min_mip_filter);
  }
  [[nodiscard]] bool needs_scale() const { return has_two_filters() || mip_filter() != PIPE_TEX_MIPFILTER_NONE; }
};

bool has_plain_images(const Unit& unit) {
  constexpr std::array kTargets{PIPE_TEXTURE_1D, PIPE_TEXTURE_2D, PIPE_TEXTURE_RECT, PIPE_TEXTURE_3D};
  const lp_static_sampler_state& sampler = unit.sampler;
  const auto is_known = [&](unsigned wrap) {
    return wrap == PIPE_TEX_WRAP_CLAMP_TO_EDGE || (wrap == PIPE_TEX_WRAP_REPEAT && sampler.normalized_coords);
  };
  const std::array wraps = unit.wraps();
  return std::ranges::find(kTargets, unit.texture.target) != kTargets.end() && !unit.texture.tiled &&
         util_format_get_blockwidth(unit.texture.res_format) == 1 &&
         std::all_of(wraps.begin(), wraps.begin() + unit.dimensions(), is_known) &&
         sampler.compare_mode == PIPE_TEX_COMPARE_NONE && sampler.aniso == 0 &&
         sampler.reduction_mode == PIPE_TEX_REDUCTION_WEIGHTED_AVERAGE;
}

bool has_plain_levels(const Unit& unit, const TexelFormat& format, unsigned key) {
  const lp_static_sampler_state& sampler = unit.sampler;
  const bool is_implicit =
      (key & LP_SAMPLER_LOD_CONTROL_MASK) == LP_SAMPLER_LOD_IMPLICIT << LP_SAMPLER_LOD_CONTROL_SHIFT &&
      (key & LP_SAMPLER_LOD_PROPERTY_MASK) != LP_SAMPLER_LOD_PER_ELEMENT << LP_SAMPLER_LOD_PROPERTY_SHIFT;
  return !unit.needs_scale() ||
         (is_implicit && format.has_bytes() && unit.dimensions() == 2 && !sampler.min_max_lod_equal &&
          !sampler.lod_bias_non_zero && !sampler.apply_min_lod && !sampler.apply_max_lod);
}

bool is_plain_call(const lp_sampler_params& params) {
  constexpr unsigned kOfLevel = LP_SAMPLER_LOD_CONTROL_MASK | LP_SAMPLER_LOD_PROPERTY_MASK;
  const util_cpu_caps_t* cpu = util_get_cpu_caps();
  return cpu->has_avx2 && cpu->has_f16c && lp_native_vector_width == ir::kNativeBits && gallivm_perf == 0 &&
         (params.type.length == ir::kNativeLanes || params.type.length == ir::kMostLanes) &&
         (params.sample_key & ~kOfLevel) == LP_SAMPLER_OP_TEXTURE << LP_SAMPLER_OP_TYPE_SHIFT;
}

class Lookup {
 public:
  Lookup(gallivm_state* gallivm, const Unit& unit, const TexelFormat& format, lp_sampler_dynamic_state* state,
         const lp_sampler_params& params)
      : gallivm_(gallivm), unit_(unit), format_(format), state_(state), params_(params), lanes_(params.type.length) {
    for (unsigned axis = 0; axis < unit.dimensions(); ++axis) coordinates_[axis] = {gallivm, params.coords[axis]};
  }

  Texel build() {
    const Value first_level = level_bound(state_->first_level);
    const Level first = level_at(first_level);
    if (!unit_.needs_scale()) return filter(first, {});

    const Value last_level = level_bound(state_->last_level).repeated(lanes_);
    const Value scale =
        squared_scale(std::span(coordinates_).first<2>(), std::array{first.axes[0].size, first.axes[1].size});
    const MipLevels levels = choose_levels(scale, unit_.mip_filter(), first_level.repeated(lanes_), last_level);
    if (unit_.mip_filter() == PIPE_TEX_MIPFILTER_NONE) return filter(first, levels.is_minified);
    const Texel texel = filter(level_at(levels.level), levels.is_minified);
    return levels.weight ? mix_with_next(texel, levels, last_level) : texel;
  }

 private:
  using Member = LLVMValueRef (*)(gallivm_state*, LLVMTypeRef, LLVMValueRef, unsigned, LLVMValueRef);
  using ArrayMember = LLVMValueRef (*)(gallivm_state*, LLVMTypeRef, LLVMValueRef, unsigned, LLVMValueRef, LLVMTypeRef*);

  [[nodiscard]] Value read(Member member) const {
    return {gallivm_, member(gallivm_, params_.resources_type, params_.resources_ptr, params_.texture_index, nullptr)};
  }

  // Of one level, or of each quad's.
  [[nodiscard]] Value read(ArrayMember member, Value level) const {
    LLVMTypeRef type = nullptr;
    LLVMValueRef array =
        member(gallivm_, params_.resources_type, params_.resources_ptr, params_.texture_index, nullptr, &type);
    const auto at = [&](Value index) {
      return index.with(lp_sample_load_mip_value(gallivm_, type, array, index.get()));
    };
    if (level.lanes() == 1) return at(level);
    std::array<Value, ir::kMostLanes / 4> quads;
    for (unsigned i = 0; i < lanes_ / 4; ++i) quads[i] = at(level.lane(4 * i));
    return ir::vector_of(std::span(quads).first(lanes_ / 4)).shuffled(lanes_, [](unsigned i) { return i / 4; });
  }

  [[nodiscard]] Value level_bound(Member member) const {
    return unit_.texture.level_zero_only ? Value{gallivm_, lp_build_const_int32(gallivm_, 0)}
                                         : read(member).resized(32);
  }

  [[nodiscard]] Level level_at(Value index) const {
    Level level{.format = format_, .dimensions = unit_.dimensions(), .base = read(state_->base_ptr)};
    level.offset = read(state_->mip_offsets, index);
    const lp_static_texture_state& texture = unit_.texture;
    const std::array<bool, 3> powers_of_two{texture.pot_width != 0, texture.pot_height != 0, texture.pot_depth != 0};
    for (unsigned axis = 0; axis < level.dimensions; ++axis) {
      Value size = read(std::array{state_->width, state_->height, state_->depth}[axis]).resized(32);
      if (index.lanes() != 1) size = size.repeated(lanes_);
      if (!texture.level_zero_only) size = max(size >> index, size.constant(1));
      level.axes[axis] = {index.lanes() == 1 ? size.repeated(lanes_) : size, unit_.sampler.normalized_coords != 0,
                          unit_.wraps()[axis] == PIPE_TEX_WRAP_REPEAT, powers_of_two[axis]};
      if (axis != 0) level.strides[axis - 1] = read(axis == 1 ? state_->row_stride : state_->img_stride, index);
    }
    return level;
  }

  [[nodiscard]] Texel filter(const Level& level, Value is_minified) const {
    const bool minifies_nearest = unit_.sampler.min_img_filter == PIPE_TEX_FILTER_NEAREST;
    if (!unit_.has_two_filters())
      return minifies_nearest ? filter_nearest(level, coordinates_) : filter_linear(level, coordinates_);
    const Value is_magnified = is_minified.with(LLVMBuildNot(gallivm_->builder, is_minified.get(), ""));
    return filter_linear(level, coordinates_, minifies_nearest ? is_minified : is_magnified);
  }

  [[nodiscard]] Texel mix_with_next(Texel texel, const MipLevels& levels, Value last_level) const {
    const Texel unmixed = texel;
    LLVMBasicBlockRef before = LLVMGetInsertBlock(gallivm_->builder);
    lp_build_if_state branch;
    lp_build_if(&branch, gallivm_, any_of(is_less(levels.weight.constant(0), levels.weight)).get());
    // A quad with a weight is minified.
    const Level next = level_at(min(levels.level + 1, last_level));
    const bool is_nearest = unit_.sampler.min_img_filter == PIPE_TEX_FILTER_NEAREST;
    const Texel mixed = format_.mix(
        unmixed, is_nearest ? filter_nearest(next, coordinates_) : filter_linear(next, coordinates_), levels.weight);
    std::array blocks{before, LLVMGetInsertBlock(gallivm_->builder)};
    lp_build_endif(&branch);
    for (size_t i = 0; i < texel.size() && texel[i]; ++i) {
      std::array values{unmixed[i].get(), mixed[i].get()};
      texel[i] = texel[i].with(LLVMBuildPhi(gallivm_->builder, LLVMTypeOf(values[0]), ""));
      LLVMAddIncoming(texel[i].get(), values.data(), blocks.data(), blocks.size());
    }
    return texel;
  }

  gallivm_state* gallivm_;
  Unit unit_;
  TexelFormat format_;
  lp_sampler_dynamic_state* state_;
  const lp_sampler_params& params_;
  unsigned lanes_;
  std::array<Value, 3> coordinates_;
};

}  // namespace
}  // namespace rasterpos::shading

bool rasterpos_build_lookup(gallivm_state* gallivm, const lp_static_texture_state* texture,
                            const lp_static_sampler_state* sampler, lp_sampler_dynamic_state* state,
                            const lp_sampler_params* params) {
  using namespace rasterpos::shading;
  const Unit unit{*texture, *sampler};
  if (!rasterpos_takes(RASTERPOS_LOOKUPS) || texture->format == PIPE_FORMAT_NONE || !is_plain_call(*params))
    return false;
  const std::optional<TexelFormat> format = TexelFormat::of(texture->format);
  if (!format || !has_plain_images(unit) || !has_plain_levels(unit, *format, params->sample_key)) return false;

  const Texel texel = Lookup(gallivm, unit, *format, state, *params).build();
  const std::array<unsigned, 4> swizzles{texture->swizzle_r, texture->swizzle_g, texture->swizzle_b,
                                         texture->swizzle_a};
  std::ranges::transform(swizzles, params->texel,
                         [&](unsigned swizzle) { return format->component(texel, swizzle).get(); });
  return true;
}
