// The instruction sets for which the vector code is compiled.
#pragma once

#include <cstdint>

// Its own checks would need its library.
#define HWY_IS_DEBUG_BUILD 0

#if defined(__x86_64__) || defined(__i386__)
// Wider vectors than AVX2's gain nothing on rows of 8 pixels, or at memory speed.
#define HWY_DISABLED_TARGETS (~(HWY_AVX2 | HWY_SSE4 | HWY_EMU128 | HWY_SCALAR))
#ifdef __i386__
// Highway leaves out AVX2 here, as some of its operations may not compile. Those that we use do.
#define HWY_BROKEN_TARGETS 0
#endif
// Each set then needs only the one feature that it is named for, unless a file asks for AVX2's fused multiply-add.
#define HWY_DISABLE_PCLMUL_AES
#ifndef RASTERPOS_WANTS_FMA
#define HWY_DISABLE_BMI2_FMA
#endif
#define HWY_DISABLE_F16C
// The body of a function that returns the namesake that was compiled for `set`.
#define RASTERPOS_RETURN_FOR(set, name)                    \
  if ((set) == InstructionSet::kAvx2) return N_AVX2::name; \
  return (set) == InstructionSet::kSse4OrNeon ? RASTERPOS_SSE4_OR_BETTER(name) : HWY_STATIC_DISPATCH(name)
#ifdef __AVX2__
#define RASTERPOS_SSE4_OR_BETTER(name) N_AVX2::name
#else
#define RASTERPOS_SSE4_OR_BETTER(name) N_SSE4::name
#endif
#else
#define HWY_COMPILE_ONLY_STATIC
// Without its means to ask the processor, Highway keeps to plain NEON. Else it wants the cryptographic extension too.
#define TOOLCHAIN_MISS_SYS_AUXV_H
#define RASTERPOS_RETURN_FOR(set, name) return static_cast<void>(set), HWY_STATIC_DISPATCH(name)
#endif

namespace rasterpos {

// kBaseline is plain C++, which any processor has. Only x86 has kAvx2.
enum class InstructionSet : uint8_t { kBaseline, kSse4OrNeon, kAvx2 };

}  // namespace rasterpos
