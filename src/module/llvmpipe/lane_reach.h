// Which lanes of a vector an instruction of a fragment shader looks at, as gallivm generates it.
#pragma once

#include "module/llvmpipe/internals.h"

namespace rasterpos {

// Each includes those before it. The last also stands for whatever has a side effect.
enum class Reach : uint8_t { kOwnLane, kQuad, kVector, kUnknown };

Reach reach_of(const nir_instr* instruction, const lp_fragment_shader_variant_key& key);

// Whether the shader can run on two vectors at once. See shading/wide_shader.cpp.
bool can_be_wide(const lp_fragment_shader* shader, const lp_fragment_shader_variant_key& key);

// Whether the place in a pixel at which an input is taken depends on nothing but the pixel.
bool has_centred_inputs(const lp_fragment_shader* shader, const lp_fragment_shader_variant_key& key);

}  // namespace rasterpos
