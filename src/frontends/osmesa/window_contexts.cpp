#include "frontends/osmesa/window_contexts.h"

#include <array>

#include "module/bridge/state_tracker.h"
#include "support/loaded_objects.h"

namespace rasterpos::osmesa {
namespace {

struct Api {
  const char* library;
  const char* get_display;
  // It takes the display, two drawables and the context.
  const char* make_current;
};

// A vendor's context must go through glvnd, so our own GLX comes last. Only the preload needs that.
constexpr std::array kApis{
    Api{"libEGL.so.1", "eglGetCurrentDisplay", "eglMakeCurrent"},
    Api{"libGLX.so.0", "glXGetCurrentDisplay", "glXMakeContextCurrent"},
    Api{"libGL_rasterpos.so", "glXGetCurrentDisplay", "glXMakeContextCurrent"},
};

void release(const Api& api) {
  const std::optional<LoadedObject> library = object_named(api.library);
  const auto get_display = reinterpret_cast<void* (*)()>(function_of(library, api.get_display));
  const auto make_current =
      reinterpret_cast<int (*)(void*, void*, void*, void*)>(function_of(library, api.make_current));
  if (void* display = get_display && make_current ? get_display() : nullptr)
    make_current(display, nullptr, nullptr, nullptr);
}

}  // namespace

void release_window_context() {
  for (const Api& api : kApis) {
    if (!bridge::current_context() && !bridge::glvnd_has_context()) return;
    release(api);
  }
}

}  // namespace rasterpos::osmesa
