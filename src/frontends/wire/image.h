// Pixels in the form that an X server takes. As in X, y grows downwards in this folder.
#pragma once

#include <cstring>
#include <vector>

#include "kernels/pixels/rect.h"

namespace rasterpos::wire {

struct PixelFormat {
  int depth = 0;
  int pixel_bytes = 4;
  int row_alignment = 4;
  bool high_byte_first = false;

  [[nodiscard]] size_t row_bytes(int width) const {
    return (static_cast<size_t>(width) * pixel_bytes + row_alignment - 1) / row_alignment * row_alignment;
  }
  // Without the bits beyond the depth, which a server need not keep.
  [[nodiscard]] uint32_t pixel_at(const uint8_t* encoded) const {
    uint32_t pixel = 0;
    if (pixel_bytes == 4) {
      std::memcpy(&pixel, encoded, 4);
    } else {
      std::memcpy(&pixel, encoded, pixel_bytes);
    }
    if (high_byte_first) pixel = __builtin_bswap32(pixel) >> (32 - 8 * pixel_bytes);
    return pixel & ~0U >> (32 - depth);
  }
  void write_pixel(uint32_t pixel, uint8_t* encoded) const {
    if (high_byte_first) pixel = __builtin_bswap32(pixel) >> (32 - 8 * pixel_bytes);
    std::memcpy(encoded, &pixel, pixel_bytes);
  }
  void read_pixels(const uint8_t* encoded, int count, uint32_t* pixels) const {
    if (pixel_bytes == 4 && !high_byte_first) {
      const uint32_t mask = ~0U >> (32 - depth);
      for (ptrdiff_t x = 0; x < count; ++x) {
        uint32_t pixel = 0;
        std::memcpy(&pixel, encoded + 4 * x, 4);
        pixels[x] = pixel & mask;
      }
    } else {
      for (ptrdiff_t x = 0; x < count; ++x) pixels[x] = pixel_at(encoded + x * pixel_bytes);
    }
  }
};

// In memory that another owns.
struct Image {
  Surface pixels;
  PixelFormat format;

  [[nodiscard]] uint8_t* at(int x, int y) const { return pixels.at(x, y, format.pixel_bytes); }
  [[nodiscard]] size_t bytes_of(int count) const { return static_cast<size_t>(count) * format.pixel_bytes; }

  // Whether `area` here is the same as that much of `other`, this far to the left and above.
  [[nodiscard]] bool equals(const Image& other, const Rect& area, int dx = 0, int dy = 0) const {
    for (int y = area.y0; y < area.y1; ++y) {
      if (std::memcmp(at(area.x0, y), other.at(area.x0 - dx, y - dy), bytes_of(area.width())) != 0) return false;
    }
    return true;
  }

  void copy_from(const Image& other, const Rect& area) const {
    for (int y = area.y0; y < area.y1; ++y) std::memcpy(at(area.x0, y), other.at(area.x0, y), bytes_of(area.width()));
  }
};

// An image with memory of its own, which starts black.
class Picture {
 public:
  Picture(const PixelFormat& format, const Rect& whole)
      : bytes_(format.row_bytes(whole.x1) * whole.y1),
        image_{{bytes_.data(), static_cast<ptrdiff_t>(format.row_bytes(whole.x1))}, format} {}
  Picture(const Picture&) = delete;
  Picture& operator=(const Picture&) = delete;

  [[nodiscard]] const Image& image() const { return image_; }

 private:
  std::vector<uint8_t> bytes_;
  Image image_;
};

}  // namespace rasterpos::wire
