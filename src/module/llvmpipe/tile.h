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

// Shades blocks of the tile. The planes are the inputs' values at the origin, and their slopes in x and in y.
[[gnu::always_inline]] inline void run_fragment_function(const lp_rasterizer_task* shared_task,
                                                         const lp_rast_state* state, int function, bool faces_front,
                                                         const std::array<const Vec4*, 3>& planes,
                                                         std::span<const lp_jit_block> blocks) {
  auto* task = const_cast<lp_rasterizer_task*>(shared_task);
  task->thread_data.raster_state.viewport_index = task->thread_data.raster_state.view_index = 0;
  LP_RUN_FS(state->variant, function, blocks.data(), blocks.size(), &state->jit_context, &state->jit_resources, task->x,
            task->y, faces_front, planes[0], planes[1], planes[2], task->color_tiles, task->depth_tile, blocks.data(),
            blocks.size(), &task->thread_data, task->color_strides, task->scene->zsbuf.stride,
            task->color_sample_strides, task->scene->zsbuf.sample_stride);
}

}  // namespace rasterpos
