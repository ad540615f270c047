// The cells of a PseudoColor colormap that we emulate, as the X protocol describes them. No server is involved.
#pragma once

#include <span>

#include "frontends/glx/codec/pixel_codec.h"

namespace rasterpos::glx {

// Its functions throw the X errors.
class EmulatedColormap {
 public:
  explicit EmulatedColormap(bool all_writable);

  [[nodiscard]] const Palette& palette() const { return palette_; }

  // A read-only cell, shared with those who asked for the same. Sets the pixel and the colour that it will show.
  [[nodiscard]] bool allocate(XColor& color);
  // Writable cells: each pixel, with any of the planes set. The planes are neighbours, and the result is the lowest.
  std::optional<unsigned> allocate_cells(std::span<unsigned long> pixels, unsigned planes);
  void free(std::span<const unsigned long> pixels, unsigned long planes);
  // The cells keep their colours.
  void free_all();
  void store(const XColor& color);
  void query(XColor& color) const;

 private:
  static constexpr int kWritable = -1;

  Palette palette_;
  // 0 for a free cell.
  std::array<int, 256> users_{};
  bool all_writable_;
};

}  // namespace rasterpos::glx
