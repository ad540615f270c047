// The direct writers: vector code that puts fragments into the colour and depth buffers.
#pragma once

#include <array>
#include <optional>

#include "kernels/pixels/fragment_ops.h"
#include "kernels/pixels/glyph.h"
#include "kernels/pixels/instruction_set.h"
#include "kernels/pixels/pixel_layout.h"

namespace rasterpos {

// A writer reads and writes no pixel outside `owned`, so other threads may work next to it.
struct Tile {
  Surface color;
  Surface depth;
  Rect owned;
  // Every sample of a pixel gets the same fragment. Each has a plane of its own, this far after the one before.
  int samples = 1;
  ptrdiff_t color_plane = 0;
  ptrdiff_t depth_plane = 0;

  [[nodiscard]] Tile of_sample(int sample) const {
    return {{color.origin + sample * color_plane, color.stride},
            {depth.origin + sample * depth_plane, depth.stride},
            owned};
  }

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

// All the colour buffers of a framebuffer, which have one format. With none, nothing but depth may be written.
struct Tiles {
  Tile first;
  int more_count = 0;
  std::array<Surface, 7> more{};

  // Calls write(tile, fragments) for each. All must meet the depths as they were, so only the last call stores any.
  template <class Write>
  void write(const Fragments& fragments, Write write_one) const {
    for (int i = 0; i < more_count; ++i) {
      Tile other = first;
      other.color = more[i];
      Fragments unstored = fragments;
      unstored.ops.depth_write = false;
      write_one(other, unstored);
    }
    write_one(first, fragments);
  }
};

// For each byte of the colour word: pixel transfer (8.4.5), with which FTGL colours its text, or fog at one distance.
struct ScaleBias {
  Vec4 scale;
  Vec4 bias;

  // These two are for one that is in RGBA order.
  [[nodiscard]] ScaleBias in(ColorOrder order) const { return {order.arrange(scale), order.arrange(bias)}; }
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
  // Both at once. `colors` has a word for each pixel of the tile, and its origin is that of the tile.
  void (*masked_image)(const Tile& tile, const Fragments& fragments, Surface colors, const BitRow* rows);
  // The fragments have one colour, which replaces the stored one, and each its own word of depth.
  void (*depths)(const Tile& tile, const Fragments& fragments, uint32_t color, Surface depths);
  // Sets the `bits` of each pixel to those of its word, shifted to the left.
  void (*merge)(Surface buffer, int pixel_bytes, const Rect& area, Surface words, int shift, uint64_t bits);
  // To colour words, from channels of one byte.
  void (*swizzle)(const Swizzle& swizzle, const PixelRows& pixels, Surface colors);
  // In place, and clamped.
  void (*scale_bias)(const ScaleBias& transfer, Surface colors, int width, int height);
};

// The processor must have the set.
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
