// Shares a large job with llvmpipe's compute threads, which are idle while we draw.
#pragma once

#include <atomic>

#include "llvmpipe/llvmpipe.h"
#include "pixels/rect.h"
#include "support/allocation.h"

namespace rasterpos {

// Calls work(piece) for pieces of at most the given size, from any thread, and returns when all are done.
template <class Work>
void share_out(pipe_screen* screen, const Rect& area, int width, int height, Work work) {
  // Below this a helper's share is done before it has woken up.
  constexpr int64_t kPixelsPerThread = 128 << 10;
  const int columns = (area.width() + width - 1) / width;
  const int pieces = columns * ((area.height() + height - 1) / height);
  std::atomic<int> next = 0;
  auto take_pieces = [&] {
    for (int piece = next++; piece < pieces; piece = next++) {
      work(clip_box(area.x0 + piece % columns * width, area.y0 + piece / columns * height, width, height, area));
    }
  };

  lp_cs_tpool* pool = llvmpipe_screen(screen)->cs_tpool;
  const auto helpers =
      static_cast<int>(std::min<int64_t>({pool->num_threads, pieces, area.pixels() / kPixelsPerThread})) - 1;
  const auto help = [](void* job, int /*iteration*/, lp_cs_local_mem* /*memory*/) {
    (*static_cast<decltype(take_pieces)*>(job))();
  };
  lp_cs_tpool_task* task =
      helpers > 0 && may_allocate() ? lp_cs_tpool_queue_task(pool, help, &take_pieces, helpers) : nullptr;
  take_pieces();
  if (task) lp_cs_tpool_wait_for_task(pool, &task);
}

}  // namespace rasterpos
