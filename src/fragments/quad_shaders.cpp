#include "fragments/quad_shaders.h"

#include "fragments/fragment_inputs.h"
#include "support/allocation.h"

extern "C" {
#include "main/texenvprogram.h"
#include "util/u_simple_shaders.h"
}

namespace rasterpos {
namespace {

// Mesa folds into the fixed-function fragment program whatever the vertex stage does not vary. Ours varies all.
gl_program* fragment_program(gl_context* ctx) {
  if (!ctx->FragmentProgram._UsesTexEnvProgram) return ctx->FragmentProgram._Current;
  const Override own_vertex_stage(ctx->VertexProgram._Overriden, GL_TRUE);
  return _mesa_get_fixed_func_fragment_program(ctx);
}

ImageRole role_of(TexelKind kind) {
  if (kind == TexelKind::kCoverage) return ImageRole::kCoverage;
  return kind == TexelKind::kDepth ? ImageRole::kDepth : ImageRole::kColor;
}

// The variant that a triangle would get, which reflects all the state that Mesa lowers into shaders, plus the atlas.
const struct st_fp_variant* variant_for(gl_context* ctx, gl_program* program, const st_fp_variant_key& bound,
                                        ImageRole role) {
  if (!may_allocate()) return nullptr;
  st_fp_variant_key key;
  std::memcpy(&key, &bound, sizeof key);
  key.rasterpos = static_cast<unsigned>(role);
  key.bitmap = role == ImageRole::kCoverage;
  key.drawpixels = role != ImageRole::kCoverage;
  return st_get_fp_variant(ctx->st, program, &key, false, nullptr);
}

}  // namespace

QuadShaders::~QuadShaders() {
  for (void* shader : vertex_shaders_) {
    if (shader) ctx_->pipe->delete_vs_state(ctx_->pipe, shader);
  }
}

void* QuadShaders::vertex_shader(unsigned texcoords) {
  void*& shader = vertex_shaders_[texcoords];
  if (shader || !may_allocate()) return shader;

  std::array<tgsi_semantic, kQuadTexcoords + MAX_TEXTURE_COORD_UNITS> names{
      TGSI_SEMANTIC_POSITION, TGSI_SEMANTIC_TEXCOORD, TGSI_SEMANTIC_GENERIC, TGSI_SEMANTIC_COLOR, TGSI_SEMANTIC_FOG};
  std::array<unsigned, names.size()> indices{0, 0, kRasterColorSlot - VARYING_SLOT_VAR0, 1, 0};
  for (unsigned unit = 0; unit < texcoords; ++unit) {
    names[kQuadTexcoords + unit] = TGSI_SEMANTIC_GENERIC;
    indices[kQuadTexcoords + unit] = kRasterTexcoordSlot - VARYING_SLOT_VAR0 + unit;
  }
  // In window space, so that no transformation rounds the depth.
  shader =
      util_make_vertex_passthrough_shader(ctx_->pipe, kQuadTexcoords + texcoords, names.data(), indices.data(), true);
  return shader;
}

std::optional<QuadFragmentStage> QuadShaders::fragment_stage(TexelKind kind) {
  gl_program* program = fragment_program(ctx_);
  if (!program || program->SamplersUsed == ~0U) return std::nullopt;

  simple_mtx_lock(&ctx_->Shared->Mutex);
  const struct st_fp_variant* variant = variant_for(ctx_, program, fragment_key_, role_of(kind));
  simple_mtx_unlock(&ctx_->Shared->Mutex);
  if (!variant) return std::nullopt;

  QuadFragmentStage stage{
      .shader = variant->base.driver_shader,
      .atlas_sampler = kind == TexelKind::kCoverage ? variant->bitmap_sampler : variant->drawpix_sampler,
      .texcoords = util_last_bit((program->info.inputs_read & VARYING_BITS_TEX_ANY) >> VARYING_SLOT_TEX0)};
  _mesa_reference_program(ctx_, &stage.program, program);
  return stage;
}

}  // namespace rasterpos
