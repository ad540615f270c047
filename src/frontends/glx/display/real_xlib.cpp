#include "frontends/glx/display/real_xlib.h"

#include <dlfcn.h>

namespace rasterpos::glx {

void* find_in_xlib(const char* name) {
  static void* const xlib = dlopen("libX11.so.6", RTLD_LAZY | RTLD_NOLOAD);
  return dlsym(xlib, name);
}

bool intercepts_xlib() {
  static void* const first = dlsym(dlopen(nullptr, RTLD_LAZY), "XAllocColorCells");
  return first && first != find_in_xlib("XAllocColorCells");
}

}  // namespace rasterpos::glx
