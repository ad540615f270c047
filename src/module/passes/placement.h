// Where a triangle's pixels lie in its texture.
#pragma once

#include "kernels/pixels/rect.h"
#include "module/passes/shader_reading.h"

namespace rasterpos::pass {

// The pixel (x, y) reads the texel (x + left, y * row_step + first_row).
struct Placement {
  int left = 0;
  int first_row = 0;
  int row_step = 1;
};

// Nothing unless that holds for each pixel of the box, whatever the shader's floats round to, and all those texels
// exist.
std::optional<Placement> place(const Facts& facts, const Lookup& lookup, const Rect& box);

// The texels, from that of the first pixel of the box on. They are only read.
Surface texels_under(const Facts& facts, const Lookup& lookup, const Placement& placement, const Rect& box);

}  // namespace rasterpos::pass
