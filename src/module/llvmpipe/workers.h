// Shares a large job with llvmpipe's compute threads, which are idle while we draw.
#pragma once

#include <atomic>

#include "kernels/pixels/rect.h"
#include "module/llvmpipe/driver.h"
#include "support/rounding.h"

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
    const NearestRounding rounding;
    for (int piece = next++; piece < pieces; piece = next++) {
      work(clip_box(area.x0 + piece % columns * width, area.y0 + piece / columns * height, width, height, area));
    }
  };
  const auto threads = static_cast<int>(std::min<int64_t>(pieces, area.pixels() / kPixelsPerThread));
  run_on_threads(screen, threads, [](void* job) { (*static_cast<decltype(take_pieces)*>(job))(); }, &take_pieces);
}

}  // namespace rasterpos
