// How the channels of a source pixel are stored (8.4.4).
#pragma once

#include <array>
#include <cstdint>

namespace rasterpos {

enum class Element : uint8_t {
  // One for each channel.
  kUnsigned8,
  kSigned8,
  kUnsigned16,
  kSigned16,
  kUnsigned32,
  kSigned32,
  kHalf,
  kFloat,
  // One word for the whole pixel.
  kFields,
  kFloat11And10,
  kSharedExponent,
  // Whatever `unpack` reads.
  kOther,
};

// An unsigned channel in a word.
struct Field {
  uint8_t shift = 0;
  uint8_t bits = 0;
};

// For each channel of the result, the stored channel that it takes.
struct Swizzle {
  static constexpr uint8_t kZero = 4;
  static constexpr uint8_t kOne = 5;
  int pixel_bytes = 4;
  std::array<uint8_t, 4> source{0, 1, 2, 3};
};

struct PixelLayout {
  Element element = Element::kUnsigned8;
  int channels = 4;
  Swizzle swizzle{};
  std::array<Field, 4> fields{};
  // To four floats for each pixel.
  void (*unpack)(void* colors, const uint8_t* pixels, unsigned count) = nullptr;
};

}  // namespace rasterpos
