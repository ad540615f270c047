// The direct writers: vector code that puts fragments into the colour and depth buffers.
#pragma once

#include <array>
#include <optional>

#include "pixels/fragment_ops.h"
#include "pixels/glyph.h"

namespace rasterpos {

// A writer reads and writes no pixel outside `owned`, so other threads may work next to it.
struct Tile {
  Surface color;
  Surface depth;
  Rect owned;

  [[nodiscard]] Surface depth_from(int x, int y, DepthFormat format) const {
    return format == DepthFormat::kNone ? Surface{} : depth.from(x, y, depth_bytes(format));
  }
};

// What the fragments of one call share.
struct Fragments {
  FragmentOps ops;
  Rect area;
  uint32_t depth = 0;
};

// For each byte of the colour word, the source pixel's byte that it takes.
struct Swizzle {
  static constexpr uint8_t kZero = 4;
  static constexpr uint8_t kOne = 5;
  int pixel_bytes = 4;
  std::array<uint8_t, 4> source{0, 1, 2, 3};
};

// For each byte of the colour word: pixel transfer (8.4.5), with which FTGL colours its text, or fog at one distance.
struct ScaleBias {
  Vec4 scale;
  Vec4 bias;

  // These two are for one that is in RGBA order.
  [[nodiscard]] ScaleBias in(ColorOrder order) const {
    if (order == ColorOrder::kRgba) return *this;
    return {{scale[2], scale[1], scale[0], scale[3]}, {bias[2], bias[1], bias[0], bias[3]}};
  }
  [[nodiscard]] Vec4 applied_to(Vec4 color) const {
    for (int i = 0; i < 4; ++i) color[i] = color[i] * scale[i] + bias[i];
    return color;
  }
};

struct Writers {
  // There is a row for each of the area's, and neither it nor the tile is wider than they are.
  void (*glyph)(const Tile& tile, const Fragments& fragments, uint32_t color, const BitRow* rows);
  // The origin of `colors` is the area's lower left pixel.
  void (*image)(const Tile& tile, const Fragments& fragments, Surface colors);
  void (*swizzle)(const Swizzle& swizzle, const PixelRows& pixels, Surface colors);
  // In place, and clamped.
  void (*scale_bias)(const ScaleBias& transfer, Surface colors, int width, int height);
};

// kBaseline is what the compiler may always use: NEON on arm64, plain C++ on x86-64.
enum class InstructionSet : uint8_t { kBaseline, kSse4, kAvx2 };

// The processor must have the set. Other architectures than x86 have only the baseline.
const Writers& writers_for(InstructionSet set);

class SwizzleConverter final : public Converter {
 public:
  SwizzleConverter(const Writers& writers, const Swizzle& swizzle, const std::optional<ScaleBias>& transfer)
      : Converter(4), writers_(writers), swizzle_(swizzle), transfer_(transfer) {}
  void convert(const PixelRows& pixels, Surface texels) const override {
    writers_.swizzle(swizzle_, pixels, texels);
    if (transfer_) writers_.scale_bias(*transfer_, texels, pixels.width, pixels.height);
  }

 private:
  const Writers& writers_;
  Swizzle swizzle_;
  std::optional<ScaleBias> transfer_;
};

}  // namespace rasterpos
