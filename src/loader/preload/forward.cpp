#include "loader/preload/forward.h"

#include <pthread.h>

#include <algorithm>
#include <ranges>
#include <string_view>

#include "loader/preload/names.h"
#include "support/sibling.h"

namespace rasterpos::preload {

constinit thread_local Slot* current_route = other_route;
constinit std::atomic<Need> need_reached = Need::kAlways;

namespace {

pthread_once_t frontend_once = PTHREAD_ONCE_INIT;
std::atomic<void*> frontend = nullptr;

void load_frontend() {
  void* library = open_sibling("../libGL_rasterpos.so");
  if (!library) return;
  reinterpret_cast<void (*)(void (*)(bool))>(dlsym(library, "__glx_report_bindings"))(
      [](bool has_context) { current_route = has_context ? glx_route : other_route; });
  reinterpret_cast<void (*)(void (*)())>(dlsym(library, "__glx_report_index_visuals"))(
      [] { need_reached = Need::kWithIndexVisual; });
  frontend = library;
  need_reached = Need::kWithGlx;
}

Function frontend_function(const char* name) {
  pthread_once(&frontend_once, load_frontend);
  if (!frontend) return nullptr;
  if (!std::string_view(name).starts_with("glX"))
    return reinterpret_cast<Function (*)(const char*)>(dlsym(frontend, "glXGetProcAddressARB"))(name);
  void* function = dlsym(frontend, name);
  if (!function) dlerror();
  return reinterpret_cast<Function>(function);
}

bool is_exported(std::string_view name) {
  return std::ranges::binary_search(std::views::iota(0, kFunctionCount), name, {},
                                    [](int index) { return std::string_view(name_of(index)); });
}

// The forwarding function, so that the choice of route applies to it too. As with glvnd, every name has a function.
Function get_proc_address(const unsigned char* text) {
  const char* name = reinterpret_cast<const char*>(text);
  if (!name || !std::string_view(name).starts_with("gl")) return nullptr;
  if (!is_exported(name)) return or_nothing(frontend_function(name));
  static std::atomic<void*> self = nullptr;
  if (!self) self = real_dlopen(own_object()->l_name, RTLD_LAZY | RTLD_NOLOAD);
  return reinterpret_cast<Function>(dlsym(self, name));
}

}  // namespace

Function resolve(Slot* route, int index, const void* caller) {
  if (route == other_route)
    return or_nothing(other_provider(name_of(index), caller, route[index], local_routes[index]));
  return route[index] = or_nothing(frontend_function(name_of(index)));
}

Function resolve_xlib(XlibSlots& slots, Need need, const char* name, const void* caller) {
  if (need == Need::kAlways) pthread_once(&frontend_once, load_frontend);
  if (need > need_reached || !frontend) return plain_xlib_function(slots, name, caller);
  return slots.emulating = reinterpret_cast<Function>(dlsym(frontend, name));
}

Function plain_xlib_function(XlibSlots& slots, const char* name, const void* caller) {
  return slots.plain ? slots.plain.load() : or_nothing(other_provider(name, caller, slots.plain, slots.local));
}

}  // namespace rasterpos::preload

RASTERPOS_EXPORT rasterpos::Function glXGetProcAddress(const unsigned char* name) {
  return rasterpos::preload::get_proc_address(name);
}

RASTERPOS_EXPORT rasterpos::Function glXGetProcAddressARB(const unsigned char* name) {
  return rasterpos::preload::get_proc_address(name);
}
