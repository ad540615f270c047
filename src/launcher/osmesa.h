// Whether a program draws through OSMesa, and through whose.
#pragma once

#include "launcher/program.h"

namespace rasterpos::launcher {

struct OsmesaUse {
  // It or one of its libraries is linked to libOSMesa, or its variables choose that.
  bool is_certain = false;
  // It has the library's name in it.
  bool is_possible = false;
  // The libOSMesa that it would get in place of ours.
  std::optional<std::filesystem::path> other_library;
};

// Only for a job that will open libOSMesa by name, and would find another in its RPATH. Each of its children then loads
// Mesa too.
bool must_preload_osmesa(const Program& program);

// The environment must be the program's. This reads the whole file and asks the loader, so it is too slow for every
// start.
OsmesaUse find_osmesa_use(const Program& program);

}  // namespace rasterpos::launcher
