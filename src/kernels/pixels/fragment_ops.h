// The per-fragment operations that the direct writers perform, as plain values (17.3).
//
// A colour is a 32-bit word in the channel order of the colour buffer.
#pragma once

#include "kernels/pixels/depth_stencil.h"

namespace rasterpos {

// In GL's order, which makes it a mask: 1 passes when less, 2 when equal, 4 when greater.
enum class Compare : uint8_t { kNever, kLess, kEqual, kLessEqual, kGreater, kNotEqual, kGreaterEqual, kAlways };

inline bool has(Compare test, Compare outcome) {
  return (static_cast<unsigned>(test) & static_cast<unsigned>(outcome)) != 0;
}

// Bit 0 takes the complement, bit 1 the source's alpha.
enum class BlendFactor : uint8_t { kZero, kOne, kSourceAlpha, kOneMinusSourceAlpha };

// kOver is the blend of most text: source alpha and its complement, for colour and alpha alike.
enum class Combine : uint8_t { kReplace, kOver, kBlend, kLogicOp };

struct FragmentOps {
  uint32_t color_mask = 0xffffffff;
  Compare alpha_test = Compare::kAlways;
  uint8_t alpha_reference = 0;
  DepthFormat depth_format = DepthFormat::kNone;  // kNone: no depth test
  Compare depth_test = Compare::kAlways;
  bool depth_write = false;
  Combine combine = Combine::kReplace;
  uint8_t logic_op = 0;  // a truth table: bit 2 * source + destination
  BlendFactor source_color = BlendFactor::kOne;
  BlendFactor source_alpha = BlendFactor::kOne;
  BlendFactor destination_color = BlendFactor::kZero;
  BlendFactor destination_alpha = BlendFactor::kZero;
  uint8_t alpha_shift = 24;
  bool rgb565 = false;  // the buffer keeps the high 5, 6 and 5 bits of a word's low three bytes

  // For when the factors are set.
  [[nodiscard]] Combine cheapest_blend() const {
    const bool over = source_color == BlendFactor::kSourceAlpha && source_alpha == source_color &&
                      destination_color == BlendFactor::kOneMinusSourceAlpha && destination_alpha == destination_color;
    return over ? Combine::kOver : Combine::kBlend;
  }

  // Whether every fragment simply overwrites its pixel.
  [[nodiscard]] bool only_store() const {
    return color_mask == 0xffffffff && alpha_test == Compare::kAlways && depth_format == DepthFormat::kNone &&
           combine == Combine::kReplace;
  }
};

struct ColorOrder {
  // Which byte of a word holds red, green, blue and alpha.
  std::array<uint8_t, 4> bytes{0, 1, 2, 3};

  template <class T>
  [[nodiscard]] std::array<T, 4> arrange(const std::array<T, 4>& rgba) const {
    std::array<T, 4> result{};
    for (int i = 0; i < 4; ++i) result[bytes[i]] = rgba[i];
    return result;
  }
};

inline constexpr ColorOrder kRgba{};
inline constexpr ColorOrder kBgra{{2, 1, 0, 3}};

inline uint32_t encode_unorm8(float value) {
  // Adding 2^23 rounds to the nearest even integer and leaves it in the low bits.
  return std::bit_cast<uint32_t>(saturate(value) * 255 + 8388608.0F) & 0xff;
}

inline uint32_t pack_channels(uint32_t red, uint32_t green, uint32_t blue, uint32_t alpha, ColorOrder order) {
  const auto& bytes = order.bytes;
  return red << 8 * bytes[0] | green << 8 * bytes[1] | blue << 8 * bytes[2] | alpha << 8 * bytes[3];
}

inline uint32_t encode_color(const float* rgba, ColorOrder order) {
  return pack_channels(encode_unorm8(rgba[0]), encode_unorm8(rgba[1]), encode_unorm8(rgba[2]), encode_unorm8(rgba[3]),
                       order);
}

}  // namespace rasterpos
