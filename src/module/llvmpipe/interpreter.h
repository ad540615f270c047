// Runs one vertex through a shader that has no branch, without compiling it.
#pragma once

#include <span>

#include "module/gallium/mesa.h"

namespace rasterpos {

struct InterpretedVertex {
  // Four floats for each of the shader's slots.
  std::span<const float* const> inputs;
  float (*outputs)[4];
  std::span<const gl_constant_value> constants;
};

// False wherever the results might not be those of the compiled shader, and if memory ran out.
[[nodiscard]] bool interpret(nir_shader* shader, const InterpretedVertex& vertex);

}  // namespace rasterpos
