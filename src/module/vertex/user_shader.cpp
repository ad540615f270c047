#include "module/vertex/user_shader.h"

extern "C" {
#include "main/shaderapi.h"
#include "program/prog_statevars.h"
}

namespace rasterpos {
namespace {

// See linking/versions.h.
const struct st_common_variant* raster_variant(gl_context* ctx) {
  const struct st_common_variant* bound = ctx->st->vp_variant;
  assert(bound && ctx->st->vp == ctx->VertexProgram._Current && !bound->key.is_draw_shader);
  if (!bound->has_raster_version) return bound;
  st_common_variant_key key;
  std::memcpy(&key, &bound->key, sizeof key);
  key.for_raster_pos = true;
  simple_mtx_lock(&ctx->Shared->Mutex);
  const struct st_common_variant* variant =
      st_get_common_variant(ctx->st, ctx->VertexProgram._Current, &key, false, nullptr);
  simple_mtx_unlock(&ctx->Shared->Mutex);
  return variant;
}

}  // namespace

const VertexOutputs* UserShader::draw(const Vec4& position) {
  constexpr uint64_t kResources = ST_NEW_VS_SAMPLER_VIEWS | ST_NEW_VS_SAMPLERS | ST_NEW_VS_IMAGES | ST_NEW_VS_UBOS |
                                  ST_NEW_VS_ATOMICS | ST_NEW_VS_SSBOS;
  assert(derived_state_is_current(ctx_) && !ctx_->VertexProgram._UsesTnlProgram);
  const bool has_resources = (ctx_->VertexProgram._Current->affected_states & kResources) != 0;
  if (has_resources) {
    // Drawing that still waits may write what the shader reads, or the other way round.
    FLUSH_VERTICES(ctx_, 0, 0);
    update_derived_state(ctx_);
  }
  st_validate_state(ctx_->st, ST_NEW_VS_STATE | (has_resources ? kResources | ST_NEW_FB_STATE : 0));

  gl_program* program = ctx_->VertexProgram._Current;
  const struct st_common_variant* variant = raster_variant(ctx_);
  if (!variant || !draw_.select({.shader = static_cast<draw_vertex_shader*>(variant->base.driver_shader),
                                 .inputs = variant->vert_attrib_mask,
                                 .dual_slot_inputs = variant->dual_slot_inputs})) {
    return nullptr;
  }
  const VertexDraw::Resources resources(draw_, has_resources);
  if (program->sh.NumSubroutineUniformRemapTable != 0) _mesa_shader_write_subroutine_indices(ctx_, MESA_SHADER_VERTEX);

  gl_program_parameter_list* parameters = program->Parameters;
  if (parameters->StateFlags == 0)
    return &draw_.run(position, parameters->ParameterValues, parameters->NumParameterValues);
  const gl_constant_value* constants = with_gl_state(parameters);
  return constants ? &draw_.run(position, constants, parameters->NumParameterValues) : nullptr;
}

// Into a copy, because contexts with other matrices may share the program.
const gl_constant_value* UserShader::with_gl_state(gl_program_parameter_list* parameters) {
  // Mesa stores whole vectors, even for a last value that is shorter.
  const size_t count = parameters->NumParameterValues + 4;
  assert(static_cast<size_t>(parameters->UniformBytes) <= count * sizeof(gl_constant_value) &&
         "the uniforms come first");
  if (count > capacity_) {
    constants_.reset(static_cast<gl_constant_value*>(allocate(count * sizeof(gl_constant_value))));
    capacity_ = constants_ ? count : 0;
    if (!constants_) return nullptr;
  }
  std::memcpy(constants_.get(), parameters->ParameterValues, parameters->UniformBytes);
  _mesa_upload_state_parameters(ctx_, parameters, &constants_->u);
  return constants_.get();
}

}  // namespace rasterpos
