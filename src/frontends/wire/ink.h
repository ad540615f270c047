// Finds labels and thin lines in a frame, so that they can stay sharp over a rough picture.
//
// They are found by their look, which serves whichever way they reached the window: as bitmaps, as images or through
// a toolkit's texture. Ink is a colour that forms thin strokes: many of its pixels in a cell lie on a sharp edge.
#pragma once

#include "frontends/wire/update.h"

namespace rasterpos::wire {

struct Ink {
  explicit Ink(const Rect& whole) : covered(whole) {}

  // Where each pixel value is to be drawn. It replaces what is there.
  std::map<uint32_t, Marks> marks;
  // For each row of these cells and of their neighbours, the columns that have ink.
  Grid<Row> covered;
  size_t bytes = 0;
};

// The image has 8 bits for each channel.
Ink find_ink(const Image& image, const Rect& whole, std::span<const Rect> cells);

}  // namespace rasterpos::wire
