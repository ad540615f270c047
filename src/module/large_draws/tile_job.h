// A tile's command in llvmpipe's scene. It draws the lists of large draws that follow each other there.
#pragma once

#include "module/large_draws/draw_state.h"

namespace rasterpos::mesh {

struct Run {
  const DrawState* draw;
  Run* next;
  // Where its VertexRefs are. A later draw's come later.
  uint32_t offset;
  uint32_t count;
  // The part of the tile in which it can have won, once it has been tested.
  Rect area{};
};

struct TileJob {
  const Kernels* kernels;
  const uint8_t* vertices;
  Run* first = nullptr;
  Run* last = nullptr;
  uint32_t primitives = 0;
  // Around the primitives, in the window, and about the sum of their boxes' pixels.
  Rect area{};
  float pixels = 0;
};

}  // namespace rasterpos::mesh
