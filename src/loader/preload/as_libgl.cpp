// The start of the library that takes libGL's place. The guest, which only stands in front of a libGL, has none.
#include <dlfcn.h>

#include <cerrno>

#include "loader/preload/names.h"
#include "support/loaded_objects.h"

namespace rasterpos::preload {
namespace {

// The system's libGL brings libX11 along, and some programs use that without being linked to it. We may not simply need
// it, or it would enter every child process.
void bring_xlib() {
  const auto is_libgl = [](std::string_view name) { return name == "libGL.so.1"; };
  if (!find_object([&](const LoadedObject& object) { return object.needs_any(is_libgl); })) return;
  const int error = errno;
  if (!real_dlopen("libX11.so.6", RTLD_LAZY | RTLD_GLOBAL)) dlerror();
  errno = error;
}

[[gnu::constructor]] void start() {
  bring_xlib();
  claim_names_at_next_dlopen();
}

}  // namespace
}  // namespace rasterpos::preload
