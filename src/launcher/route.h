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
  // Why the driver's libraries do not load. Only a portable archive may lack what they need.
  std::string driver_error = {};
  bool has_i386_libraries = false;
  // glvnd's libGL.so.1 is a package of its own.
  bool has_libgl = false;
};

// Unless `needs_server`, it takes a display that is named for one that opens.
System examine_system(const std::filesystem::path& private_folder, bool needs_server);

struct Plan {
  Route route = Route::kDriver;
  std::string reason;
  // Whether the preload takes the place of libGL, and does not just stand in front of it.
  bool replaces_libgl = false;
  // Why it would not work all the same.
  std::vector<std::string> obstacles;
  // What could not be known.
  std::vector<std::string> notes;
};

Plan make_plan(std::optional<Route> asked, const System& system, const Program& program);

}  // namespace rasterpos::launcher
