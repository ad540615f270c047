// What the machine and its X server offer to each route.
#pragma once

#include <filesystem>
#include <string>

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
  // Mesa's own GLX and EGL share memory with the server only in the first way.
  bool shares_memory_by_number = true;
  bool shares_memory_by_descriptor = false;
};

// Each question delays the start by a round trip or more.
enum class Interest : uint8_t {
  // A display that is named counts as one that opens.
  kNone,
  kPreload,
  kBestRoute,
  kDriver,
};

// Only `for_report` does it ask what has no bearing on the route.
System examine_system(const std::filesystem::path& private_folder, Interest interest, bool for_report);

}  // namespace rasterpos::launcher
