// A triangle that shows texels one to one, as a command in llvmpipe's scene.
#pragma once

#include "kernels/pixels/writers.h"
#include "module/passes/texel_map.h"

namespace rasterpos::pass {

// Rectangles are in llvmpipe's coordinates, which count rows as memory does.
struct Command {
  const Writers* writers = nullptr;
  const lp_rast_triangle* triangle = nullptr;
  // Its area is the triangle's box, inside the scissor.
  Fragments fragments;
  // They start at that box's corner.
  Surface texels;
  // From one sample of a texel to the next, or 0.
  ptrdiff_t sample_stride = 0;
  Swizzle swizzle;
  const ByteTables* tables = nullptr;
};

enum class Cover : uint8_t { kNone, kSome, kAll };

// kSome may turn out to be no pixel.
Cover cover_of(const lp_rast_triangle* triangle, const Rect& area);

void draw_tile(const lp_rasterizer_task* task, const void* data);

}  // namespace rasterpos::pass
