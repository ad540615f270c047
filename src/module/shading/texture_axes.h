// From a coordinate to texels and weights along one axis, in gallivm's arithmetic.
#pragma once

#include "module/shading/ir.h"

namespace rasterpos::shading {

using ir::Value;

struct Axis {
  // In texels, for each lane.
  Value size;
  bool is_normalized = true;
  // Otherwise it is clamped to the edge.
  bool repeats = false;
  bool has_power_of_two = false;
};

// Both texels exist, whatever the coordinate. The weight is that of the second.
struct Taps {
  Value first;
  Value second;
  Value weight;
};

Value nearest_texel(const Axis& axis, Value coordinate);
// The weight is an integer, in 256ths.
Taps taps_for_bytes(const Axis& axis, Value coordinate);
Taps taps_for_floats(const Axis& axis, Value coordinate);

}  // namespace rasterpos::shading
