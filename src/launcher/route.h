// Which way a program reaches the module.
#pragma once

#include "launcher/arguments.h"
#include "launcher/program.h"
#include "launcher/system.h"

namespace rasterpos::launcher {

struct Plan {
  Route route = Route::kDriver;
  std::string reason;
  // Whether the preload takes the place of libGL, and does not just stand in front of it.
  bool replaces_libgl = false;
  bool is_for_i386 = false;
  // Why it would not work all the same.
  std::vector<std::string> obstacles;
  // What could not be known.
  std::vector<std::string> notes;
};

// What need be asked of the X server to make the plan.
Interest interest_in_server(const Arguments& arguments, const Program& program);

Plan make_plan(std::optional<Route> asked, const System& system, const Program& program);

}  // namespace rasterpos::launcher
