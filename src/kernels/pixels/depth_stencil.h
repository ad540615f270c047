// The depth and stencil buffers' formats.
#pragma once

#include <bit>
#include <cmath>

#include "kernels/pixels/resample.h"
#include "kernels/position/vec4.h"

namespace rasterpos {

enum class DepthFormat : uint8_t { kNone, kUnorm16, kUnorm24Low, kUnorm24High, kUnorm32, kFloat32 };

// The bits of the stored word that hold depth.
constexpr uint32_t depth_bits(DepthFormat format) {
  switch (format) {
    case DepthFormat::kNone: return 0;
    case DepthFormat::kUnorm16: return 0xffff;
    case DepthFormat::kUnorm24Low: return 0x00ffffff;
    case DepthFormat::kUnorm24High: return 0xffffff00;
    default: return 0xffffffff;
  }
}

// Without its sign, a stored -0.0 compares as the 0 that it is.
constexpr uint32_t compared_depth_bits(DepthFormat format) {
  return format == DepthFormat::kFloat32 ? 0x7fffffff : depth_bits(format);
}

constexpr int depth_bytes(DepthFormat format) { return format == DepthFormat::kUnorm16 ? 2 : 4; }

// Rounds as llvmpipe does, bit for bit, so that GL_EQUAL holds between its fragments and ours.
inline uint32_t encode_depth(float depth, DepthFormat format) {
  const float z = saturate(depth);
  switch (format) {
    case DepthFormat::kNone: return 0;
    case DepthFormat::kUnorm16: return std::bit_cast<uint32_t>(z * (65535.0F / 65536) + 128) & 0xffff;
    case DepthFormat::kUnorm24Low: return static_cast<uint32_t>(std::lrint(z * 16777215.0F));
    case DepthFormat::kUnorm24High: return static_cast<uint32_t>(std::lrint(z * 16777215.0F)) << 8;
    case DepthFormat::kUnorm32: {
      const auto half = static_cast<uint32_t>(z * 2147483648.0F);
      return (half << 1) - (half >> 31);
    }
    case DepthFormat::kFloat32: return std::bit_cast<uint32_t>(z);
  }
  return 0;
}

struct DepthStencilLayout {
  int pixel_bytes = 0;
  DepthFormat depth = DepthFormat::kNone;
  int stencil_byte = 0;
};

}  // namespace rasterpos
