/* A shader's machine code, compiled quickly at first and optimized once it has run for a while. */
#ifndef RASTERPOS_STAGED_CODE_H
#define RASTERPOS_STAGED_CODE_H

#ifdef __cplusplus
#include <cstdint>
extern "C" {
#else
#include <stdbool.h>
#include <stdint.h>
#endif

struct gallivm_state;
struct llvmpipe_screen;
struct lp_cached_code;
struct rasterpos_staged_code;

typedef void (*rasterpos_function)(void); /* NOLINT(modernize-use-using, modernize-redundant-void-arg): also C */

/* For a shader whose optimized code is not in the cache. It fills `cached` if the quick code is, and then no IR is
 * needed. After null the caller compiles as usual. */
struct rasterpos_staged_code* rasterpos_create_staged_code(struct llvmpipe_screen* screen, const unsigned char* sha1,
                                                           struct lp_cached_code* cached);

enum rasterpos_code_use {
  RASTERPOS_RUNS_IN_DRAWS,
  /* Another thread compiles it meanwhile. */
  RASTERPOS_RUNS_IN_SCENES,
  /* Other code does until then, so there is no quick stage. */
  RASTERPOS_RUNS_IF_READY,
};

/* Takes the place of compiling. Each of up to two functions has a slot, which is null until it is optimized. */
void rasterpos_stage_code(struct rasterpos_staged_code* code, struct gallivm_state* gallivm, const char* const* names,
                          rasterpos_function* slots, unsigned count, enum rasterpos_code_use use);

void rasterpos_destroy_staged_code(struct rasterpos_staged_code* code);

/* One call of a function. `start` is 0 unless it is timed, as those of quick code are. */
struct rasterpos_run {
  rasterpos_function function;
  int64_t start;
  bool is_quick;
};

struct rasterpos_run rasterpos_begin_quick_run(struct rasterpos_staged_code* code, const rasterpos_function* slot);
void rasterpos_end_quick_run(struct rasterpos_staged_code* code, int64_t start);

static inline struct rasterpos_run rasterpos_begin_run(struct rasterpos_staged_code* code,
                                                       const rasterpos_function* slot) {
  const struct rasterpos_run optimized = {__atomic_load_n(slot, __ATOMIC_ACQUIRE), 0, false};
  return __builtin_expect(!optimized.function, 0) ? rasterpos_begin_quick_run(code, slot) : optimized;
}

static inline void rasterpos_end_run(struct rasterpos_staged_code* code, struct rasterpos_run run) {
  if (__builtin_expect(run.is_quick, 0)) rasterpos_end_quick_run(code, run.start);
}

#ifdef __cplusplus
}
#endif

#endif
