#include "vertex/linking.h"

#include "main/shader_types.h"

namespace rasterpos {
namespace {

bool has_raster_varying(nir_shader* shader, nir_variable_mode mode) {
  nir_foreach_variable_with_modes(variable, shader, mode) {
    if (variable->data.location >= VARYING_SLOT_COL0 && variable->data.location <= VARYING_SLOT_TEX7) return true;
  }
  return false;
}

// The linker takes each stage to be the only reader of the one before, and the only writer for the one after.
// glRasterPos also reads the vertex shader, and glBitmap also feeds the fragment shader.
bool keeps_varyings(const gl_shader_program* program) {
  const gl_linked_shader* vertex = program->_LinkedShaders[MESA_SHADER_VERTEX];
  const gl_linked_shader* fragment = program->_LinkedShaders[MESA_SHADER_FRAGMENT];
  if (fragment && has_raster_varying(fragment->Program->nir, nir_var_shader_in)) return true;
  if (!vertex) return false;
  return program->_LinkedShaders[MESA_SHADER_TESS_EVAL] || program->_LinkedShaders[MESA_SHADER_GEOMETRY] ||
         has_raster_varying(vertex->Program->nir, nir_var_shader_out);
}

}  // namespace

void keep_raster_varyings_when_linking(gl_context* ctx) {
  ctx->Const.KeepsVaryings = keeps_varyings;
  // Part of the shader cache's key. A program that was linked without the module must not be found.
  ctx->st->options.config_options_sha1[0] ^= 1;
}

}  // namespace rasterpos
