// The counters that --stats prints lie in Mesa's library.
#pragma once

#include "module/bridge/export.h"
#include "support/stats.h"

namespace rasterpos::bridge {

void count(const Traffic& traffic) RASTERPOS_BRIDGE(count);

}  // namespace rasterpos::bridge
