// The options that the bridge applies itself.
#pragma once

#include "module/bridge/state_tracker.h"

namespace rasterpos::bridge {

struct ContextOptions {
  st_config_options for_state_tracker;
  bool force_compatibility;
  bool no_error;
};

const ContextOptions& context_options();

}  // namespace rasterpos::bridge
