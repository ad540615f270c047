// The two versions of a linked stage.
//
// Mesa's linker takes each stage to be the only reader of the one before, and the only writer for the one after. But
// glRasterPos also reads the vertex shader, and glBitmap also feeds the fragment shader. So such a stage is copied
// before its varyings are linked, and afterwards becomes
//
//   if (raster) { the copy } else { what the linker made }
//
// As one shader, both versions share their uniforms and pass through Mesa's lowering and its disk cache. Each variant
// then keeps one branch, so geometry runs exactly the code that it would without us.
#pragma once

#include "module/gallium/mesa.h"

namespace rasterpos {

inline constexpr auto kInputsAndOutputs = static_cast<nir_variable_mode>(nir_var_shader_in | nir_var_shader_out);

enum class Version : uint8_t { kGeometry, kRaster };

// `variables` leads from those of the copy to those of the shader. Any other that the copy uses is added to it.
void add_raster_version(nir_shader* shader, const nir_shader* copy, hash_table* variables);

// False if the shader has only one version.
bool keep_version(nir_shader* shader, Version version);

}  // namespace rasterpos
