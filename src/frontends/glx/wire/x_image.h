// Pixels in the form that an X server takes, in memory that another owns.
#pragma once

#include "frontends/glx/wire/pixel_codec.h"
#include "kernels/pixels/rect.h"

namespace rasterpos::glx {

struct Image {
  Surface pixels;
  ImageFormat format;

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

}  // namespace rasterpos::glx
