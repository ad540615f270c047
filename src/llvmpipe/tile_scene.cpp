#include "llvmpipe/tile_scene.h"

namespace rasterpos {
namespace {

// On one of llvmpipe's threads.
void run(const lp_rasterizer_task* task, const void* command, bool top_row_first) {
  const lp_scene* scene = task->scene;
  const int height = scene->fb.height;
  const auto surface = [&](const lp_scene_surface& buffer) {
    return buffer.map ? upright(buffer.map, buffer.stride, height, top_row_first) : Surface{};
  };
  const auto x = static_cast<int>(task->x);
  const auto y = static_cast<int>(top_row_first ? height - task->y - task->height : task->y);
  const Rect owned{x, y, x + static_cast<int>(task->width), y + static_cast<int>(task->height)};
  static_cast<const Command*>(command)->run({surface(scene->cbufs[0]), surface(scene->zsbuf), owned});
}

}  // namespace

void TileScene::run_in_window(const lp_rasterizer_task* task, const void* command) { run(task, command, true); }
void TileScene::run_in_texture(const lp_rasterizer_task* task, const void* command) { run(task, command, false); }

TileScene::~TileScene() {
  for (pipe_fence_handle*& fence : fences_) st_->screen->fence_reference(st_->screen, &fence, nullptr);
}

void TileScene::submit() {
  pipe_screen* screen = st_->screen;
  pipe_fence_handle*& fence = fences_[oldest_fence_];
  oldest_fence_ = (oldest_fence_ + 1) % fences_.size();
  if (fence) screen->fence_finish(screen, nullptr, fence, OS_TIMEOUT_INFINITE);
  screen->fence_reference(screen, &fence, nullptr);
  llvmpipe_flush(st_->pipe, &fence, __func__);
  bytes_ = 0;
  counters_.count(Counter::kQueueFlushes);
}

}  // namespace rasterpos
