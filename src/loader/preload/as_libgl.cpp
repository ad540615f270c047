// The start of the library that takes libGL's place. The guest, which only stands in front of a libGL, has none.
#include <cerrno>

#include "loader/preload/names.h"
#include "support/sibling.h"

namespace rasterpos::preload {
namespace {

bool needs_libgl(const link_map& object) {
  uintptr_t strings = 0;
  for (const auto* entry = object.l_ld; entry && entry->d_tag != DT_NULL; ++entry) {
    if (entry->d_tag == DT_STRTAB) strings = entry->d_un.d_ptr;
  }
  // The loader makes the address absolute where it can write.
  if (strings < object.l_addr) strings += object.l_addr;
  for (const auto* entry = object.l_ld; entry && entry->d_tag != DT_NULL; ++entry) {
    // NOLINTNEXTLINE(performance-no-int-to-ptr): that is how ELF gives it
    const auto* name = reinterpret_cast<const char*>(strings + entry->d_un.d_val);
    if (entry->d_tag == DT_NEEDED && std::strcmp(name, "libGL.so.1") == 0) return true;
  }
  return false;
}

// The system's libGL brings libX11 along, and some programs use that without being linked to it. We may not simply need
// it, or it would enter every child process.
void bring_xlib() {
  const link_map* object = _r_debug.r_map;
  while (object && !needs_libgl(*object)) object = object->l_next;
  if (!object) return;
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
