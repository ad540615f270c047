// Which way a program reaches the module.
#pragma once

#include "launcher/arguments.h"
#include "launcher/program.h"
#include "launcher/server_glx.h"

namespace rasterpos::launcher {

struct System {
  // Empty if the display was opened.
  std::string display_error;
  ServerGlx glx = ServerGlx::kAbsent;
  bool has_glvnd = false;
};

System examine_system();

struct Plan {
  Route route = Route::kDriver;
  std::string reason;
  // Why it would not work all the same.
  std::vector<std::string> obstacles;
  // What could not be known.
  std::vector<std::string> notes;
};

Plan make_plan(std::optional<Route> asked, const System& system, const Program& program);

}  // namespace rasterpos::launcher
