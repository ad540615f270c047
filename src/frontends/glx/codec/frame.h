// A colour buffer in memory, and what is done to one without a context. As in X, y grows downwards in this folder.
#pragma once

#include "frontends/glx/config/config.h"
#include "kernels/pixels/rect.h"

namespace rasterpos::glx {

struct Frame {
  Surface pixels;
  int width = 0;
  int height = 0;
  ColorFormat format = ColorFormat::kBgrx8;
  // 1 or 4. Each has a plane of its own, this far after the one before.
  int samples = 1;
  ptrdiff_t plane = 0;

  [[nodiscard]] Rect whole() const { return {0, 0, width, height}; }
  [[nodiscard]] uint8_t* at(int x, int y, int sample = 0) const {
    return pixels.at(x, y, bytes_of(format)) + sample * plane;
  }

  // From a frame of the same shape.
  void copy_from(const Frame& source, const Rect& area) const;
  // Gives the other samples the values of the first.
  void spread_first_sample() const;
};

}  // namespace rasterpos::glx
