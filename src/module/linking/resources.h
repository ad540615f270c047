// Whether a program can afford the uniforms that only a stage's raster version uses.
//
// Without us they would be inactive. They may become active only where that cannot fail a link or a draw.
#pragma once

#include "module/gallium/mesa.h"

namespace rasterpos {

// `copy` has no unused uniforms, and `variables` leads from its own to those of the linked stage.
bool can_afford(const gl_context* ctx, const gl_shader_program* program, nir_shader* copy, hash_table* variables);

}  // namespace rasterpos
