#include "preload/forward.h"

#include <dlfcn.h>
#include <pthread.h>

#include <algorithm>
#include <cstring>
#include <ranges>
#include <string_view>

#include "support/sibling.h"

namespace rasterpos::preload {

constinit thread_local Slot* current_route = other_route;

namespace {

using GetProcAddress = Function (*)(const char*);

pthread_once_t mesa_once = PTHREAD_ONCE_INIT;
std::atomic<void*> mesa = nullptr;
void* (*mesa_current_context)() = nullptr;

long do_nothing() { return 0; }

Function mesa_function(const char* name) {
  pthread_once(&mesa_once, [] {
    mesa = open_sibling("../libGL_rasterpos.so");
    if (mesa) mesa_current_context = reinterpret_cast<void* (*)()>(dlsym(mesa, "glXGetCurrentContext"));
  });
  if (!mesa) return nullptr;
  if (std::string_view(name).starts_with("glX")) return reinterpret_cast<Function>(dlsym(mesa, name));
  return reinterpret_cast<GetProcAddress>(dlsym(mesa, "glXGetProcAddressARB"))(name);
}

// What the program would have called without us.
Function other_function(const char* name) {
  if (void* next = dlsym(RTLD_NEXT, name)) return reinterpret_cast<Function>(next);
  void* egl = dlopen("libEGL.so.1", RTLD_LAZY | RTLD_NOLOAD);
  const auto get = egl ? reinterpret_cast<GetProcAddress>(dlsym(egl, "eglGetProcAddress")) : nullptr;
  return get ? get(name) : nullptr;
}

bool is_exported(std::string_view name) {
  return std::ranges::binary_search(std::views::iota(0, kFunctionCount), name, {},
                                    [](int index) { return std::string_view(name_of(index)); });
}

// The forwarding function, so that the choice of route applies to it too.
Function get_proc_address(const unsigned char* text) {
  const char* name = reinterpret_cast<const char*>(text);
  if (!name) return nullptr;
  if (!is_exported(name)) return name == std::strstr(name, "gl") ? mesa_function(name) : nullptr;
  if (std::string_view(name).starts_with("glX") && !mesa_function(name)) return nullptr;
  static std::atomic<void*> self = nullptr;
  if (!self) self = dlopen(own_path(), RTLD_LAZY | RTLD_NOLOAD);
  return reinterpret_cast<Function>(dlsym(self, name));
}

// Each name is a link to this library, found through its RPATH. Once the loader has followed one, the name means
// this library for the whole process: for dlopen, and for a plug-in that is opened with RTLD_DEEPBIND.
[[gnu::constructor]] void claim_other_names() {
  for (const char* name : {"libGL.so", "libGLX.so", "libGLX.so.0", "libOpenGL.so", "libOpenGL.so.0"}) {
    dlopen(name, RTLD_LAZY | RTLD_NOLOAD);
  }
  dlerror();
}

}  // namespace

Function resolve(Slot* route, int index) {
  const Function function = route == glx_route ? mesa_function(name_of(index)) : other_function(name_of(index));
  // Not remembered: the library that has it may yet be loaded.
  if (!function) return reinterpret_cast<Function>(do_nothing);
  route[index].store(function, std::memory_order_release);
  return function;
}

Function xlib_function(XlibSlots& slots, const char* name) {
  void* loaded = mesa;
  Slot& slot = loaded ? slots.emulating : slots.plain;
  if (!slot) slot = reinterpret_cast<Function>(dlsym(loaded ? loaded : RTLD_NEXT, name));
  return slot;
}

GlxCall::GlxCall(int index) : function_(glx_route[index].load(std::memory_order_acquire)) {
  if (!function_) function_ = resolve(glx_route, index);
}

GlxCall::~GlxCall() { current_route = mesa_current_context && mesa_current_context() ? glx_route : other_route; }

}  // namespace rasterpos::preload

RASTERPOS_EXPORT rasterpos::preload::Function glXGetProcAddress(const unsigned char* name) {
  return rasterpos::preload::get_proc_address(name);
}

RASTERPOS_EXPORT rasterpos::preload::Function glXGetProcAddressARB(const unsigned char* name) {
  return rasterpos::preload::get_proc_address(name);
}
