// Our conversions to pixels round to the nearest. A program may have set another mode, which new threads inherit.
#pragma once

#include <cfenv>

namespace rasterpos {

// By trying. On x86 fegetround() would miss a mode that is set for the vector unit alone.
inline bool rounds_to_nearest() {
  static const volatile float tiny = 0x1p-30F;
  return 1 + tiny == 1 - tiny;
}

// Rounds to the nearest until the end of the scope.
class NearestRounding {
 public:
  NearestRounding() : changed_(!rounds_to_nearest()) {
    if (!changed_) return;
    std::fegetenv(&saved_);
    std::fesetround(FE_TONEAREST);
  }
  ~NearestRounding() {
    if (changed_) std::fesetenv(&saved_);
  }
  NearestRounding(const NearestRounding&) = delete;
  NearestRounding& operator=(const NearestRounding&) = delete;

 private:
  bool changed_;
  std::fenv_t saved_;
};

}  // namespace rasterpos
