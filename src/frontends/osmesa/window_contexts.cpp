#include "frontends/osmesa/window_contexts.h"

#include <dlfcn.h>

#include <array>

#include "module/bridge/state_tracker.h"

namespace rasterpos::osmesa {
namespace {

struct Api {
  const char* library;
  const char* get_display;
  // It takes the display, two drawables and the context.
  const char* make_current;
};

// libGLX comes last: on the preload route its name means the guest, whose first call would load Xlib.
constexpr std::array kApis{
    Api{"libGL_rasterpos.so", "glXGetCurrentDisplay", "glXMakeContextCurrent"},
    Api{"libEGL.so.1", "eglGetCurrentDisplay", "eglMakeCurrent"},
    Api{"libGLX.so.0", "glXGetCurrentDisplay", "glXMakeContextCurrent"},
};

void release(const Api& api) {
  void* library = dlopen(api.library, RTLD_LAZY | RTLD_NOLOAD);
  if (!library) return;
  const auto get_display = reinterpret_cast<void* (*)()>(dlsym(library, api.get_display));
  const auto make_current = reinterpret_cast<int (*)(void*, void*, void*, void*)>(dlsym(library, api.make_current));
  if (void* display = get_display && make_current ? get_display() : nullptr)
    make_current(display, nullptr, nullptr, nullptr);
  dlclose(library);
}

}  // namespace

void release_window_context() {
  for (const Api& api : kApis) {
    if (!bridge::current_context() && !bridge::glvnd_has_context()) return;
    release(api);
    dlerror();
  }
}

}  // namespace rasterpos::osmesa
