// Turns a placed source image into one texel for each window pixel. Every path starts here, so all agree on
// unpacking and zoom, and none does work for pixels that are not visible.
#pragma once

#include "kernels/pixels/image.h"
#include "kernels/pixels/placement.h"

namespace rasterpos {

// A one-bit pixel arrives as a byte, 0 or 1.
struct PixelRows {
  const uint8_t* origin = nullptr;
  ptrdiff_t stride = 0;
  int width = 0;
  int height = 0;
  int swapped_element = 1;

  // As one long row, if there is no gap between the rows here or in the result.
  [[nodiscard]] PixelRows joined(int pixel_bytes, bool result_is_tight) const {
    if (!result_is_tight || stride != ptrdiff_t{width} * pixel_bytes) return *this;
    return {origin, 0, width * height, 1, swapped_element};
  }
};

class Converter {
 public:
  explicit Converter(int texel_bytes) : texel_bytes_(texel_bytes) {}
  [[nodiscard]] int texel_bytes() const { return texel_bytes_; }
  virtual void convert(const PixelRows& pixels, Surface texels) const = 0;

 protected:
  ~Converter() = default;

 private:
  int texel_bytes_;
};

struct PlacedImage {
  const Image& image;
  const Placement& placement;
  const Converter& converter;
};

// `area` is covered by the image. Its lower left texel goes to the origin of `out`.
void resample(const PlacedImage& source, const Rect& area, Surface out);

}  // namespace rasterpos
