#include "loader/preload/forward.h"

#include <dlfcn.h>

#include "loader/preload/names.h"
#include "loader/stub/frontend.h"
#include "support/loaded_objects.h"

namespace rasterpos::preload {

constinit thread_local NextDefinition* current_route = other_route;

namespace {

void keep_loaded(Function function) {
  real_dlopen(object_at(reinterpret_cast<void*>(function))->path(), RTLD_LAZY | RTLD_NOLOAD);
}

void switch_route(bool has_context) { current_route = has_context ? glx_route : other_route; }

// For a program that has GL from EGL, and takes its functions from a libGL that is ours.
Function dispatched_by_glvnd(const char* name) {
  const Function look_up = function_of(object_named("libGLdispatch.so.0"), "__glDispatchGetProcAddress");
  if (!look_up) return nullptr;
  keep_loaded(look_up);
  return reinterpret_cast<Function (*)(const char*)>(look_up)(name);
}

// The forwarding function, so that the choice of route applies to it too. As with glvnd, every name has a function.
Function get_proc_address(const unsigned char* text) {
  const char* name = reinterpret_cast<const char*>(text);
  if (!name || !std::string_view(name).starts_with("gl")) return nullptr;
  const Function exported = own_object().function(name);
  return exported ? exported : or_nothing(loader::find_in_frontend(name));
}

}  // namespace

Function resolve(NextDefinition* route, int index, const void* caller) {
  const char* name = name_of(index);
  if (route == glx_route) return route[index].for_all = or_nothing(loader::find_in_frontend(name));
  if (const Function next = find_next(route[index], name, caller, keep_loaded)) return next;
  return or_nothing(route[index].for_all = dispatched_by_glvnd(name));
}

}  // namespace rasterpos::preload

constinit rasterpos::Loader rasterpos::loader::state{Route::kPreload, precedes_xlib, preload::switch_route};

bool rasterpos::loader::serves_glx() { return true; }

RASTERPOS_EXPORT rasterpos::Function glXGetProcAddress(const unsigned char* name) {
  return rasterpos::preload::get_proc_address(name);
}

RASTERPOS_EXPORT rasterpos::Function glXGetProcAddressARB(const unsigned char* name) {
  return rasterpos::preload::get_proc_address(name);
}
