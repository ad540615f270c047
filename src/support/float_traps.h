// A program may have the processor trap on invalid operations, overflow and the like. GL's own arithmetic must not.
// Only x86 is handled: other processors seldom implement such traps.
#pragma once

#ifdef __SSE__
#include <xmmintrin.h>
#endif

#include <cstdint>

namespace rasterpos {

// Masks the thread's traps until the end of the scope.
class MaskedTraps {
 public:
  MaskedTraps() {
    if (were_on()) load(sse_ | kSseMasks, x87_ | kX87Masks);
  }
  ~MaskedTraps() {
    if (were_on()) load(sse_, x87_);
  }
  MaskedTraps(const MaskedTraps&) = delete;
  MaskedTraps& operator=(const MaskedTraps&) = delete;

  [[nodiscard]] bool were_on() const { return (sse_ & kSseMasks) != kSseMasks || (x87_ & kX87Masks) != kX87Masks; }

 private:
  static constexpr unsigned kSseMasks = 0x1f80;
  static constexpr uint16_t kX87Masks = 0x3f;

  static unsigned sse_control() {
#ifdef __SSE__
    return _mm_getcsr();
#else
    return kSseMasks;
#endif
  }

  // In 64 bits, Mesa leaves the x87 alone.
  static uint16_t x87_control() {
    uint16_t word = kX87Masks;
#ifdef __i386__
    __asm__ volatile("fnstcw %0" : "=m"(word));
#endif
    return word;
  }

  static void load([[maybe_unused]] unsigned sse, [[maybe_unused]] uint16_t x87) {
#ifdef __SSE__
    _mm_setcsr(sse);
#endif
#ifdef __i386__
    // An exception that is still flagged would fire once it is unmasked.
    __asm__ volatile("fnclex; fldcw %0" : : "m"(x87));
#endif
  }

  const unsigned sse_ = sse_control();
  const uint16_t x87_ = x87_control();
};

}  // namespace rasterpos
