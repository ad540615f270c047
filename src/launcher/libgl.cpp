#include "launcher/libgl.h"

#include "launcher/capture.h"
#include "launcher/installation.h"

namespace rasterpos::launcher {

LibGl find_libgl(const Program& program) {
  std::vector<std::string> folders = others_library_path();
  folders.insert(folders.begin(), program.search_path.begin(), program.search_path.end());
  const Captured listing = capture(
      {"/proc/self/exe"}, {"LD_TRACE_LOADED_OBJECTS=1", "LD_PRELOAD=libGL.so.1", "LD_LIBRARY_PATH=" + join(folders)});
  // An emulator may be unable to start the launcher again, and not say so.
  if (!listing.has_started || listing.output.empty()) return {};
  for (const std::string& line : split(listing.output, "\n")) {
    if (line.find("not found") != std::string::npos || line.find("error while") != std::string::npos)
      return {LibGl::kUnusable, "libGL.so.1 cannot load: " + line.substr(line.find_first_not_of('\t'))};
  }
  const auto path = listed_library(listing.output, "libGL.so.1");
  if (!path) return {LibGl::kUnusable, "there is no libGL.so.1 that loads"};
  if (listed_library(listing.output, "libGLX.so.0")) return {};
  return {LibGl::kOther, "the program brings its own " + path->string()};
}

}  // namespace rasterpos::launcher
