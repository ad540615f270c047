// The edges of several short lines at once, with the same bits that llvmpipe's set-up gives each of them.
#pragma once

#include <array>

#include "kernels/pixels/instruction_set.h"
#include "kernels/position/vec4.h"

namespace rasterpos {

// Coordinates on the grid of subpixels have this many bits after the point.
inline constexpr int kSubpixelBits = 8;

struct LineRules {
  float width = 1;
  // Where a pixel's centre is, for coverage.
  float centre = 0;
  // The line is a rectangle about its axis, as for multisampling. Otherwise the diamond-exit rule applies.
  bool rectangular = false;
  // A pixel on a horizontal edge belongs to the line above it in memory, not to the one below.
  bool bottom_edge = false;
  bool operator==(const LineRules&) const = default;
};

// Pixel (x, y) is inside if c + dcdy * y - dcdx * x is positive. That holds in 32 bits only near the line.
struct Edge {
  int32_t c;
  int32_t unused;
  int32_t dcdx;
  int32_t dcdy;
};

// Both ends are included.
struct PixelBox {
  int32_t x0, x1, y0, y1;
};

// A value that goes from a to b along the line changes by (a - b) * dx * scale from one column to the next.
struct Slope {
  float dx;
  float dy;
  float scale;
  // A line of no length, or of none that is finite, has no edges and no box.
  float length_squared;
};

struct LineBatch {
  static constexpr int kLines = 8;
  template <class T>
  using Each = std::array<T, kLines>;

  // The window positions of the ends.
  Each<Vec4> from;
  Each<Vec4> to;

  std::array<Each<Edge>, 4> edges;
  Each<PixelBox> boxes;
  Each<Slope> slopes;
};

// Fills in the rest of the batch from its ends.
using FindEdges = void (*)(const LineRules& rules, LineBatch& batch);
FindEdges edge_finder_for(InstructionSet set);

}  // namespace rasterpos
