// A table with one guard for each GL function. All that a guard does is to call call_guarded().
#pragma once

#include <array>

#include "module/gallium/mesa.h"

extern "C" {
#include "main/dispatch.h"
}

// A guard does not know its function's parameters. It passes on every register and word of the stack that can hold one.
#ifdef __x86_64__
#define RASTERPOS_PARAMETERS                                                                                        \
  long a, long b, long c, long d, long e, long f, double x0, double x1, double x2, double x3, double x4, double x5, \
      double x6, double x7, Stack stack
#define RASTERPOS_ARGUMENTS a, b, c, d, e, f, x0, x1, x2, x3, x4, x5, x6, x7, stack
#else
#define RASTERPOS_PARAMETERS Stack stack
#define RASTERPOS_ARGUMENTS stack
#endif

namespace rasterpos {

struct Stack {
  std::array<long, 96 / sizeof(long)> words;
};
using Function = long long (*)(RASTERPOS_PARAMETERS);
inline constexpr int kSlots = _gloffset_COUNT;

_glapi_table* guards();

// Which function it is, as the registers are all taken.
extern constinit thread_local int called_slot;
long long call_guarded(RASTERPOS_PARAMETERS);

}  // namespace rasterpos
