// The debug switches, where Mesa's C code can test them at the cost of one load.
#include <mutex>

#include "rasterpos/shortcuts.h"
#include "support/options.h"

struct rasterpos_switches rasterpos_switches;

void rasterpos_read_switches() {
  static std::once_flag once;
  std::call_once(once, [] { rasterpos_switches = rasterpos::options().switches; });
}
