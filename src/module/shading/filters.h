// Reads one level of a texture.
#pragma once

#include "module/shading/texel_formats.h"
#include "module/shading/texture_axes.h"

namespace rasterpos::shading {

struct Level {
  TexelFormat format;
  unsigned dimensions = 0;
  std::array<Axis, 3> axes{};
  Value base{};
  // In bytes, from `base` on. Both are scalars, or else both are vectors as the quads read different levels.
  Value offset{};
  std::array<Value, 2> strides{};
};

Texel filter_nearest(const Level& level, std::span<const Value, 3> coordinates);

// Where `is_nearest` is given and true, the format has bytes and the result is the nearest texel.
Texel filter_linear(const Level& level, std::span<const Value, 3> coordinates, Value is_nearest = {});

}  // namespace rasterpos::shading
