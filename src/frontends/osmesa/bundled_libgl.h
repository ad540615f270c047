// A libGL of Mesa's from before glvnd, which a program may bring along. It has a table of its own for each thread, and
// counts on libOSMesa to fill it.
#pragma once

#include "module/bridge/state_tracker.h"

namespace rasterpos::osmesa {

// Without such a libGL, these do nothing and give null.
void borrow_bundled_dispatch();
bridge::Function find_bundled_function(const char* name);

}  // namespace rasterpos::osmesa
