// What Mesa's own GLX and EGL report of their swaps.
#include "rasterpos/process.h"
#include "support/pacing.h"
#include "support/stats.h"

void rasterpos_pace_swap(int64_t* last_swap, int interval) {
  using namespace rasterpos;
  if (interval <= 0) return;
  const SwapTime last{SwapTime::duration(*last_swap)};
  *last_swap = wait_for_swap(last, interval, kUsualRefreshRate).time_since_epoch().count();
}

void rasterpos_count_traffic(unsigned frames, uint64_t bytes, unsigned round_trips) {
  rasterpos::count_traffic({frames, bytes, round_trips});
}
