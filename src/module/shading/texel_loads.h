// Loads a few bytes for each lane. Gather instructions are slower than this on many processors, and have one size.
#pragma once

#include "module/shading/ir.h"

namespace rasterpos::shading {

using ir::Value;

inline constexpr unsigned kMostLoadedBytes = 16;

// Each lane's bytes, four in each word. Those beyond the loaded ones are 0.
using Words = std::array<Value, kMostLoadedBytes / 4>;

// A vector of offsets as scalars, which can serve several loads.
class Offsets {
 public:
  explicit Offsets(Value offsets);

  // The bytes are a power of two.
  [[nodiscard]] Words load(Value base, unsigned bytes) const;

 private:
  std::array<Value, ir::kMostLanes> scalars_;
  unsigned lanes_;
};

}  // namespace rasterpos::shading
