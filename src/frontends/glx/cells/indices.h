// Between colour indices and the pixels that show them on a TrueColor screen.
#pragma once

#include <bitset>
#include <span>

#include "frontends/glx/codec/frame.h"
#include "frontends/glx/codec/pixel_codec.h"

namespace rasterpos::glx {

using IndexSet = std::bitset<256>;

struct IndexImage {
  explicit IndexImage(const Rect& place = {}, uint8_t index = 0) : area(place), indices(place.pixels(), index) {}

  [[nodiscard]] size_t place_of(int x, int y) const { return size_t{1} * (y - area.y0) * area.width() + (x - area.x0); }
  [[nodiscard]] uint8_t& at(int x, int y) { return indices[place_of(x, y)]; }
  // Each copies the part that both have. The frame is of an index config.
  void read_from(const Frame& frame);
  void write_to(const Frame& frame) const;
  [[nodiscard]] IndexSet used() const;
  // With whole rows in the server's format.
  [[nodiscard]] std::vector<uint8_t> encoded(const IndexPixels& pixels, const ImageFormat& format) const;

  // Where it lies in its drawable.
  Rect area;
  std::vector<uint8_t> indices;
};

IndexSet differences(const IndexPixels& a, const IndexPixels& b);

// Finds the indices that `seen` shows. Cells may share a colour, so each of `guesses` stays if it fits, and then those
// in `likely` come first. A guess also stays for a pixel that no cell has.
void recognize(std::span<const uint32_t> seen, const IndexPixels& pixels, const IndexSet& likely, IndexImage& guesses);

// A pixel that no cell has.
uint32_t unused_pixel(const IndexPixels& pixels);

// What a GC does to a pixel: one of X's functions, with a source.
struct Pen {
  int function = GXcopy;
  uint32_t pixel = 0;
};

// The pen that leaves the right colour on a pixel with the index `under`. What a second stroke would undo, it undoes.
Pen pen_in_colors(Pen of_indices, uint8_t planes, uint8_t under, const IndexPixels& pixels);

}  // namespace rasterpos::glx
