#include "module/fragments/fragment_stage.h"

#include <algorithm>

#include "module/linking/stages.h"
#include "module/llvmpipe/fragment_function.h"
#include "support/allocation.h"

extern "C" {
#include "main/texenvprogram.h"
#include "state_tracker/st_atom_constbuf.h"
}

namespace rasterpos {
namespace {

// Mesa folds into the fixed-function fragment program whatever the vertex stage does not vary. Ours varies all.
gl_program* fragment_program(gl_context* ctx) {
  if (!ctx->FragmentProgram._UsesTexEnvProgram) return ctx->FragmentProgram._Current;
  const Override own_vertex_stage(ctx->VertexProgram._Overriden, GL_TRUE);
  return _mesa_get_fixed_func_fragment_program(ctx);
}

// Mesa flushes neither for a change to a buffer's contents nor for one to the material.
bool inputs_can_change_unannounced(const gl_program* program) {
  constexpr uint64_t kBuffers = ST_NEW_FS_UBOS | ST_NEW_FS_SSBOS | ST_NEW_FS_ATOMICS | ST_NEW_FS_IMAGES;
  if ((program->affected_states & kBuffers) != 0 || (program->Parameters->StateFlags & kCurrentValueState) != 0)
    return true;
  return program->shader_program && std::ranges::any_of(program->TexturesUsed, [](unsigned targets) {
           return (targets & (1U << TEXTURE_BUFFER_INDEX)) != 0;
         });
}

}  // namespace

void* FragmentStage::variant_of(gl_program* program, TexelKind kind) const {
  if (!program || !may_allocate()) return nullptr;
  assert(key_.st == ctx_->st && "Mesa has reported a key, as it does where shaders have variants");
  st_fp_variant_key key;
  std::memcpy(&key, &key_, sizeof key);
  key.rasterpos = static_cast<unsigned>(kind);
  assert(key.rasterpos == static_cast<unsigned>(kind) && "the key's field is wide enough");
  simple_mtx_lock(&ctx_->Shared->Mutex);
  const struct st_fp_variant* variant = st_get_fp_variant(ctx_->st, program, &key, false, nullptr);
  simple_mtx_unlock(&ctx_->Shared->Mutex);
  return variant ? variant->base.driver_shader : nullptr;
}

bool FragmentStage::bind(TexelKind kind) {
  if (lasts() && kind == kind_ && bound_fragment_shader(ctx_) == shader_) return true;

  struct st_context* st = ctx_->st;
  assert(ctx_->vbo_context.exec.vtx.vert_count == 0 && "no stored vertex is left to be drawn in another state");
  FLUSH_CURRENT(ctx_, 0);
  if (ctx_->NewState != 0) _mesa_update_state(ctx_);
  // Not the polygon stipple, which Mesa turns to fit the framebuffer that it first meets and then leaves so.
  st_validate_state(st, ST_PIPELINE_META_STATE_MASK & ~(ST_NEW_CONSTANTS | ST_NEW_POLY_STIPPLE));

  gl_program* program = fragment_program(ctx_);
  if (program == ctx_->FragmentProgram._Current && kind == TexelKind::kNone && !may_have_raster_version(program)) {
    st_validate_state(st, ST_NEW_FS_CONSTANTS);
  } else {
    void* shader = variant_of(program, kind);
    if (!shader) return false;
    cso_set_fragment_shader_handle(st->cso_context, shader);
    st_upload_constants(st, program, MESA_SHADER_FRAGMENT);
    ctx_->NewDriverState |= ST_NEW_FS_STATE | ST_NEW_FS_CONSTANTS;
  }
  assert(bound_fragment_shader(ctx_));
  shader_ = inputs_can_change_unannounced(program) ? nullptr : bound_fragment_shader(ctx_);
  kind_ = kind;
  ctx_->Driver.NeedFlush |= FLUSH_STORED_VERTICES;
  return true;
}

}  // namespace rasterpos
