// From clip coordinates to the window (13.8 and 14.7).
#pragma once

#include <algorithm>

#include "kernels/position/vec4.h"

namespace rasterpos {

struct DepthRange {
  float near = 0;
  float far = 1;

  [[nodiscard]] float clamp(float z) const { return std::clamp(z, std::min(near, far), std::max(near, far)); }

  // The depth of glWindowPos.
  [[nodiscard]] float map(float z) const { return saturate(z) * (far - near) + near; }
};

struct Viewport {
  std::array<float, 3> scale{};
  std::array<float, 3> translate{};
  DepthRange depth;
  // llvmpipe rounds once here on a processor with FMA. A label passes GL_EQUAL against its point only if we do too.
  bool fused = false;
};

// Keeps clip w. Depth stays in range, whether depth clamp or rounding error let it out.
inline Vec4 to_window(const Vec4& clip, const Viewport& viewport) {
  const float inverse_w = 1 / clip[3];
  Vec4 window = clip;
  for (int axis = 0; axis < 3; ++axis) {
    const float normalized = clip[axis] * inverse_w;
    window[axis] = viewport.fused
                       ? static_cast<float>(double{normalized} * viewport.scale[axis] + viewport.translate[axis])
                       : normalized * viewport.scale[axis] + viewport.translate[axis];
  }
  window[2] = viewport.depth.clamp(window[2]);
  return window;
}

}  // namespace rasterpos
