// The debug switches, where Mesa's C code can test them at the cost of one load.
#include <mutex>

#include "module/settings/settings.h"
#include "rasterpos/shortcuts.h"

struct rasterpos_switches rasterpos_switches;

void rasterpos_read_switches() {
  static std::once_flag once;
  std::call_once(once, [] { rasterpos_switches = rasterpos::options().switches; });
}
