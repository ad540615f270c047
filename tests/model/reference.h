// Unpacking, placement and the fragment operations, a pixel at a time, as the specification words them.
// It shares only the plain value types with the code under test.
#pragma once

#include <vector>

#include "kernels/pixels/writers.h"

namespace model {

using namespace rasterpos;

struct Canvas {
  int width = 0;
  int height = 0;
  bool top_row_first = false;
  DepthFormat depth_format = DepthFormat::kNone;
  std::vector<uint8_t> color;
  std::vector<uint8_t> depth;
  bool rgb565 = false;

  [[nodiscard]] Tile tile();
};

struct Call {
  bool is_bitmap = false;
  int width = 0;
  int height = 0;
  Unpack unpack;
  Swizzle swizzle;
  std::optional<ScaleBias> transfer;
  // Exactly as long as the specification lets us read.
  std::vector<uint8_t> data;

  float x = 0;
  float y = 0;
  float zoom_x = 1;
  float zoom_y = 1;
  int bitmap_scale = 1;
  Rect scissor;

  FragmentOps ops;
  uint32_t color = 0;
  uint32_t depth = 0;
};

size_t bytes_needed(const Call& call);
void draw_by_reference(Canvas& canvas, const Call& call);

}  // namespace model
