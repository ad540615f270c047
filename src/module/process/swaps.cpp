// What Mesa's own GLX and EGL report of their swaps.
#include "rasterpos/frames.h"
#include "rasterpos/process.h"
#include "support/pacing.h"
#include "support/repaints.h"
#include "support/stats.h"

void rasterpos_pace_swap(int64_t* last_swap, int interval) {
  using namespace rasterpos;
  if (interval <= 0) return;
  const SwapTime last{SwapTime::duration(*last_swap)};
  *last_swap = wait_for_swap(last, interval, kUsualRefreshRate).time_since_epoch().count();
}

bool rasterpos_repaints_whole(int64_t* last_repaint, int width, int height) {
  using namespace rasterpos;
  const RepaintTime now = RepaintTime::clock::now();
  if (!is_repaint_due(RepaintTime(RepaintTime::duration(*last_repaint)), now, int64_t{width} * height)) return false;
  *last_repaint = now.time_since_epoch().count();
  return true;
}

void rasterpos_count_traffic(unsigned frames, uint64_t bytes, unsigned round_trips) {
  rasterpos::count_traffic({frames, bytes, round_trips});
}
