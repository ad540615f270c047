/* The hooks through which the module generates parts of llvmpipe's shaders. They apply to every kind of context. */
#ifndef RASTERPOS_SHADING_H
#define RASTERPOS_SHADING_H

#include "rasterpos/staged_code.h"

#ifdef __cplusplus
extern "C" {
#else
#include <stdbool.h>
#endif

struct LLVMOpaqueValue;
struct gallivm_state;
struct llvmpipe_context;
struct lp_build_interp_soa_context;
struct lp_build_tgsi_params;
struct lp_fragment_shader_variant;
struct lp_jit_block;
struct lp_sampler_dynamic_state;
struct lp_sampler_params;
struct lp_static_sampler_state;
struct lp_static_texture_state;

/* Does what lp_build_sample_soa_code() does, or returns false and has generated nothing. */
bool rasterpos_build_lookup(struct gallivm_state* gallivm, const struct lp_static_texture_state* texture,
                            const struct lp_static_sampler_state* sampler, struct lp_sampler_dynamic_state* state,
                            const struct lp_sampler_params* params);

/* Called before a scene takes a variant whose runs on many blocks are still being timed. It may give it a wide one. */
void rasterpos_consider_widening(struct llvmpipe_context* lp, struct lp_fragment_shader_variant* variant);

/* As rasterpos_begin_run(), for many blocks. The second ends either kind of run, if it has a start. */
struct rasterpos_run rasterpos_begin_long_run(struct lp_fragment_shader_variant* variant, unsigned function,
                                              const struct lp_jit_block* blocks, unsigned count);
void rasterpos_end_fragment_run(struct lp_fragment_shader_variant* variant, struct rasterpos_run run);

/* Where the fragment function is about to shade one half of a block. */
struct rasterpos_half_block {
  const struct lp_fragment_shader_variant* variant;
  const struct lp_build_interp_soa_context* interp;
  /* 0 or 1. */
  struct LLVMOpaqueValue* index;
  /* The vectors of coverage, two for each sample. */
  struct LLVMOpaqueValue* masks;
  /* Points to a flag that is false at the start of each block. */
  struct LLVMOpaqueValue* is_shaded;
};

/* Does what lp_build_nir_soa() does. The first half that gets there runs the shader for both. */
void rasterpos_build_wide_shader(struct gallivm_state* gallivm, const struct rasterpos_half_block* half,
                                 const struct lp_build_tgsi_params* params, struct LLVMOpaqueValue* (*outputs)[4]);

#ifdef __cplusplus
}
#endif

#endif
