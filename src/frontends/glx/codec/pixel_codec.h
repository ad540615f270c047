// Between the pixels of a colour buffer and those of an X image, for any visual.
#pragma once

#include <cstring>
#include <vector>

#include "frontends/glx/config/config.h"
#include "frontends/wire/image.h"

namespace rasterpos::glx {

// Red, green and blue, as X has them.
using Rgb = std::array<uint16_t, 3>;
using Palette = std::array<Rgb, 256>;
// The pixel that an image holds for each index.
using IndexPixels = std::array<uint32_t, 256>;

IndexPixels pixels_of(const Palette& palette, const XVisual& visual);
// Each index stands for itself.
const IndexPixels& bare_indices();

struct ImageFormat : wire::PixelFormat {
  ImageFormat() = default;
  ImageFormat(const XVisual& of_visual, int bytes, int alignment = 4, bool is_high_byte_first = false)
      : PixelFormat{of_visual.depth, bytes, alignment, is_high_byte_first}, visual(of_visual) {}

  XVisual visual;
};

// The colours in which RGBA is shown through a colormap: this many levels of each, red changing slowest.
inline constexpr int kCubeLevels = 6;
using ColorCube = std::array<uint8_t, size_t{kCubeLevels} * kCubeLevels * kCubeLevels>;

class PixelCodec {
 public:
  // An image of ours may still have its alpha in bits that the visual does not use.
  enum class Origin : uint8_t { kServer, kOurs };

  // `cube` holds the pixel of each colour, and is only for a visual without masks.
  static PixelCodec for_colors(ColorFormat buffer, const ImageFormat& image, const ColorCube& cube = {});
  // The image holds the indices themselves.
  static PixelCodec for_indices(const ImageFormat& image);
  // The image holds their colours.
  static PixelCodec for_palette(const ImageFormat& image, const IndexPixels& pixels);

  [[nodiscard]] const ImageFormat& image() const { return image_; }
  [[nodiscard]] bool only_copies() const { return method_ == Method::kCopy; }

  // The place of the first pixel is for dithering.
  void encode(const uint8_t* pixels, int x, int y, int count, uint8_t* result) const;
  // Not for a palette.
  void decode(const uint8_t* encoded, int count, uint8_t* pixels, Origin origin = Origin::kServer) const;

 private:
  enum class Method : uint8_t { kCopy, kSum, kDither };

  PixelCodec(ColorFormat buffer, const ImageFormat& image);
  template <class Word, class Encode>
  void encode_each(const uint8_t* pixels, int count, uint8_t* result, Encode encode_one) const;
  [[nodiscard]] uint32_t decode_one(uint32_t pixel) const;

  ColorFormat buffer_;
  ColorFields fields_;
  ImageFormat image_;
  ColorFields image_fields_;
  Method method_ = Method::kSum;
  // kSum: what each value of a channel adds to the pixel. kDither: its level, in sixteenths.
  std::array<std::vector<uint32_t>, 4> tables_;
  ColorCube cube_{};
};

}  // namespace rasterpos::glx
