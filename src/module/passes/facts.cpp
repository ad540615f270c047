// Relies on how lp_bld_interp.c evaluates an input, and on how gallivm loads a constant and a texture's size.
#include "module/passes/facts.h"

#include <bit>

namespace rasterpos::pass {

lp_interp Facts::interpolation_of(Input input) const {
  const auto interpolation = static_cast<lp_interp>(variant().shader->inputs[input.slot].interp);
  if (interpolation != LP_INTERP_COLOR) return interpolation;
  return variant().key.flatshade ? LP_INTERP_CONSTANT : LP_INTERP_PERSPECTIVE;
}

std::optional<Plane> Facts::plane_of(Input input) const {
  const auto scaled = [&](double factor) {
    const int attribute = 1 + input.slot;
    return Plane{factor * GET_A0(inputs_)[attribute][input.channel],
                 factor * GET_DADX(inputs_)[attribute][input.channel],
                 factor * GET_DADY(inputs_)[attribute][input.channel]};
  };
  switch (interpolation_of(input)) {
    case LP_INTERP_LINEAR: return scaled(1);
    case LP_INTERP_PERSPECTIVE: return scaled(1 / GET_A0(inputs_)[0][3]);
    case LP_INTERP_POSITION: {
      if (input.channel > 1) return std::nullopt;
      const double centre = nir_of(variant().shader)->info.fs.pixel_center_integer ? 0 : 0.5;
      return input.channel == 0 ? Plane{centre, 1, 0} : Plane{centre, 0, 1};
    }
    default: return std::nullopt;
  }
}

unsigned Facts::first_level(unsigned texture) const {
  return unit(texture).texture_state.level_zero_only ? 0 : state().jit_resources.textures[texture].first_level;
}

std::optional<uint32_t> Facts::value_of(const Fact& fact) const {
  switch (fact.kind) {
    case Fact::Kind::kUniform: {
      const lp_jit_buffer& buffer = state().jit_resources.constants[fact.index];
      return fact.part < buffer.num_elements ? buffer.u[fact.part] : 0;
    }
    case Fact::Kind::kInput: {
      const Input input{static_cast<uint16_t>(fact.index), static_cast<uint16_t>(fact.part)};
      if (interpolation_of(input) == LP_INTERP_CONSTANT)
        return std::bit_cast<uint32_t>(GET_A0(inputs_)[1 + input.slot][input.channel]);
      const std::optional<Plane> plane = plane_of(input);
      if (!plane || plane->per_x != 0 || plane->per_y != 0) return std::nullopt;
      return std::bit_cast<uint32_t>(static_cast<float>(plane->at_origin));
    }
    case Fact::Kind::kTextureSize: {
      const lp_jit_texture& texture = state().jit_resources.textures[fact.index];
      return u_minify(fact.part == 0 ? texture.width : texture.height, first_level(fact.index));
    }
    case Fact::Kind::kAlphaReference: return std::bit_cast<uint32_t>(state().jit_context.alpha_ref_value);
  }
  return std::nullopt;
}

}  // namespace rasterpos::pass
