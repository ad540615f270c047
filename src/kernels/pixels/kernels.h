// The vector loops from which the converters are put together. Each works on one run of pixels.
#pragma once

#include <array>
#include <optional>

#include "kernels/pixels/depth_stencil.h"
#include "kernels/pixels/instruction_set.h"
#include "kernels/pixels/pixel_layout.h"

namespace rasterpos {

// A run's planes stay in the first-level cache.
inline constexpr int kRun = 256;
using Plane = std::array<float, kRun>;
using Planes = std::array<Plane, 4>;
using Channels = std::array<const float*, 4>;

struct Linear {
  float scale = 1;
  float bias = 0;
  bool operator==(const Linear&) const = default;
};

// GL_INDEX_SHIFT and GL_INDEX_OFFSET.
struct IndexArithmetic {
  int shift = 0;
  int offset = 0;

  // The low byte of the result. No map, and no buffer of indices, has room for more.
  [[nodiscard]] uint8_t applied_to(uint32_t index) const {
    const bool vanishes = shift <= -32 || shift >= 32;
    return (vanishes ? 0 : shift >= 0 ? index << shift : index >> -shift) + offset;
  }
};

struct Kernels {
  void (*swap)(const uint8_t* bytes, int count, int element, uint8_t* swapped);
  // A plane for each stored channel.
  void (*load)(const PixelLayout& layout, const uint8_t* pixels, int count, Planes& planes);
  void (*load_indices)(const PixelLayout& layout, const uint8_t* pixels, int count, IndexArithmetic arithmetic,
                       uint8_t* indices);

  void (*transform)(const float* values, int count, Linear linear, bool clamp, float* result);
  void (*map)(const float* clamped, int count, const float* table, int size, float* result);

  // Each value, transformed and rounded to a byte, goes into those bytes of a word that are 1 in `places`.
  // The other bytes are those of `others`, or without that stay as they are.
  void (*pack)(const float* values, int count, Linear linear, uint32_t places, std::optional<uint32_t> others,
               uint32_t* words);
  // The same for all the fields of a packed pixel at once, with no transformation.
  void (*repack)(const PixelLayout& layout, const uint8_t* pixels, int count, const std::array<uint32_t, 4>& places,
                 uint32_t others, uint32_t* words);
  void (*interleave)(const Channels& channels, int count, float* colors);
  void (*encode_depths)(const float* values, int count, Linear linear, DepthFormat format, uint32_t* words);
  void (*look_up)(const uint8_t* indices, int count, const uint32_t* table, uint32_t* words);
};

// The processor must have the set.
const Kernels& kernels_for(InstructionSet set);

}  // namespace rasterpos
