// Gives the vertex and fragment shaders of a program their raster versions, as it is linked.
#pragma once

#include "module/gallium/mesa.h"
#include "rasterpos/rasterpos.h"

namespace rasterpos {

// For a new context. A program that was linked without the module must not be found in the shader cache.
void use_own_shader_cache_entries(gl_context* ctx);

// Before the varyings are linked. Null if memory ran out, which leaves the program as Mesa links it.
rasterpos_stages* copy_stages(const gl_context* ctx, gl_shader_program* program);

// Whether the fragment program was linked to an earlier stage.
inline bool may_have_raster_version(const gl_program* fragment_program) {
  return fragment_program->shader_program && fragment_program->sh.data->linked_stages != 1U << MESA_SHADER_FRAGMENT;
}

}  // namespace rasterpos
