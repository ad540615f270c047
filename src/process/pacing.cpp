#include "support/pacing.h"

#include "rasterpos/process.h"

void rasterpos_pace_swap(int64_t* last_swap, int interval) {
  using namespace rasterpos;
  if (interval <= 0) return;
  const SwapTime last{SwapTime::duration(*last_swap)};
  *last_swap = wait_for_swap(last, interval, kUsualRefreshRate).time_since_epoch().count();
}
