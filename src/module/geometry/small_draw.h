// Takes a few vertices that have only a position straight to llvmpipe's set-up. Binding arrays and constants, and
// preparing the vertex shader for them, costs several times as much as drawing them.
#pragma once

#include <span>

#include "kernels/position/vec4.h"
#include "module/gallium/mesa.h"

namespace rasterpos {

inline constexpr size_t kMostSmallVertices = 32;

struct SmallDraw {
  const float* matrix;
  std::span<const Vec4> positions;
  // For each primitive.
  std::span<const uint8_t> modes;
  std::span<const pipe_draw_start_count_bias> ranges;
};

// The bound vertex shader must only multiply the position by the matrix, and all state but its arrays and constants
// must be valid. False, with nothing drawn, if a vertex needs clipping or the state needs more than that of the draw.
bool draw_small(const gl_context* ctx, const SmallDraw& draw);

}  // namespace rasterpos
