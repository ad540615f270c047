#include <atomic>

#include "module/gallium/mesa.h"
#include "rasterpos/process.h"
#include "support/cpu_limits.h"

int rasterpos_usable_cpus() {
  // Two first calls find the same, and so there is no lock for a fork to leave held.
  static constinit std::atomic<int> count = 0;
  if (count == 0) count = rasterpos::usable_cpus(util_get_cpu_caps()->nr_cpus);
  return count;
}
