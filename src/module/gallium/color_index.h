// Colour indices as the context holds them. In index mode the index is the red byte of an ordinary colour buffer.
#pragma once

#include <array>
#include <cmath>

#include "module/gallium/mesa.h"

namespace rasterpos {

// Of the four of a pixel.
inline constexpr int kIndexByte = 2;

// Rounded, and masked to the buffer's bits (17.3).
inline uint8_t stored_index(float index) { return std::fabs(index) < 0x1p31F ? std::lrint(index) & 0xff : 0; }

// The whole part is masked to the buffer's bits, and the fraction stays (OpenGL 2.1, 2.14.6).
inline float masked_index(float index) { return index - 256 * std::floor(index / 256); }

// What the fragment shader and feedback get as the raster colour.
inline std::array<float, 4> primary_raster_color(const gl_context* ctx) {
  if (ctx->IndexMode) return {ctx->Current.RasterIndex, 0, 0, 1};
  return std::to_array(ctx->Current.RasterColor);
}

// The size of a map of indices is a power of two.
inline float look_up(const gl_pixelmap& map, unsigned index) { return map.Map[index & (map.Size - 1)]; }

inline std::array<float, 4> color_of_index(const gl_pixelmaps& maps, unsigned index) {
  return {look_up(maps.ItoR, index), look_up(maps.ItoG, index), look_up(maps.ItoB, index), look_up(maps.ItoA, index)};
}

}  // namespace rasterpos
