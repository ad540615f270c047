// The tile that one of llvmpipe's threads is drawing, in the module's terms. For this folder's .cpp files.
#pragma once

#include "kernels/pixels/writers.h"
#include "module/llvmpipe/internals.h"

namespace rasterpos {

inline Rect tile_area(const lp_rasterizer_task* task, bool top_row_first) {
  const auto x = static_cast<int>(task->x);
  const auto y = static_cast<int>(top_row_first ? task->scene->fb.height - task->y - task->height : task->y);
  return {x, y, x + static_cast<int>(task->width), y + static_cast<int>(task->height)};
}

// The framebuffer is one that direct_state() accepts.
inline Tiles tile_buffers(const lp_rasterizer_task* task, bool top_row_first) {
  const lp_scene* scene = task->scene;
  const auto surface = [&](const lp_scene_surface& buffer) {
    return buffer.map ? upright(buffer.map, buffer.stride, scene->fb.height, top_row_first) : Surface{};
  };
  Tiles tiles;
  assert(scene->fb.nr_cbufs <= 1 + tiles.more.size());
  tiles.first = {.color = surface(scene->cbufs[0]),
                 .depth = surface(scene->zsbuf),
                 .owned = tile_area(task, top_row_first),
                 .samples = static_cast<int>(std::max(scene->fb_max_samples, 1U)),
                 .color_plane = static_cast<ptrdiff_t>(scene->cbufs[0].sample_stride),
                 .depth_plane = scene->zsbuf.map ? static_cast<ptrdiff_t>(scene->zsbuf.sample_stride) : 0};
  for (unsigned i = 1; i < scene->fb.nr_cbufs; ++i) tiles.more[tiles.more_count++] = surface(scene->cbufs[i]);
  return tiles;
}

}  // namespace rasterpos
