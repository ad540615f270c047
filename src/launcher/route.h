// Which way a program reaches the module. The X server has no say in it.
#pragma once

#include "launcher/arguments.h"
#include "launcher/libgl.h"

namespace rasterpos::launcher {

struct Plan {
  Route route = Route::kVendor;
  std::string reason;
  // Whether the preload takes the place of libGL, and does not just stand in front of it.
  bool replaces_libgl = false;
  // Why it would not work all the same.
  std::vector<std::string> obstacles;
};

// A job that opens no window needs no libGL, and is spared the preload.
Plan make_plan(std::optional<Route> asked, const Program& program, const LibGl& libgl, bool may_open_windows);

}  // namespace rasterpos::launcher
