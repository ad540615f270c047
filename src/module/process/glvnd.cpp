#include "module/process/glvnd.h"

#include <dlfcn.h>

#include <atomic>
#include <optional>

#include "module/gallium/mesa.h"
#include "support/loaded_objects.h"

namespace rasterpos {
namespace {

constexpr const char* kLibrary = "libGLdispatch.so.0";

// The interface between glvnd's own libraries. It has no installed header, but it has a version.
constexpr int kInterfaceVersion = 1;

struct ThreadState {
  // 0 is GLX and 1 is EGL. Each takes any other for a context that is not its own.
  int owner = 2;
  void (*at_thread_exit)(ThreadState*) = nullptr;
  void* for_glvnd = nullptr;
};

struct Dispatch {
  void* library;
  void* table;
  int vendor;
  void (*notice_thread)();
  ThreadState* (*current)();
  unsigned char (*make_current)(ThreadState*, void* table, int vendor, const void* patches);
  void (*lose_current)();
  GlFunction (*find_function)(const char*);
};

std::optional<Dispatch> open_dispatch() {
  void* library = dlopen(kLibrary, RTLD_LAZY | RTLD_LOCAL);
  bool is_complete = library != nullptr;
  const auto find = [&]<class Function>(Function*& function, const char* name) {
    function = is_complete ? reinterpret_cast<Function*>(dlsym(library, name)) : nullptr;
    is_complete = function != nullptr;
  };
  Dispatch dispatch{};
  dispatch.library = library;
  int (*version)() = nullptr;
  void (*initialize)() = nullptr;
  int (*new_vendor)() = nullptr;
  void* (*create_table)(void* (*look_up)(const char*, void*), void*) = nullptr;
  find(version, "__glDispatchGetABIVersion");
  find(initialize, "__glDispatchInit");
  find(new_vendor, "__glDispatchNewVendorID");
  find(create_table, "__glDispatchCreateTable");
  find(dispatch.notice_thread, "__glDispatchCheckMultithreaded");
  find(dispatch.current, "__glDispatchGetCurrentThreadState");
  find(dispatch.make_current, "__glDispatchMakeCurrent");
  find(dispatch.lose_current, "__glDispatchLoseCurrent");
  find(dispatch.find_function, "__glDispatchGetProcAddress");
  if (!is_complete || version() != kInterfaceVersion) {
    dlerror();
    return std::nullopt;
  }
  initialize();
  dispatch.vendor = new_vendor();
  dispatch.table = create_table(
      [](const char* name, void* /*unused*/) { return reinterpret_cast<void*>(_mesa_glapi_get_proc_address(name)); },
      nullptr);
  return dispatch.table ? std::optional(dispatch) : std::nullopt;
}

// Loads it. Null if the system has none.
const Dispatch* glvnd() {
  static const std::optional<Dispatch> dispatch = open_dispatch();
  return dispatch ? &*dispatch : nullptr;
}

// A module that comes later may bring another release of it, and must not be given the system's.
const Dispatch* glvnd_if_loaded() {
  static constinit std::atomic<bool> is_loaded = false;
  if (!is_loaded && object_named(kLibrary)) is_loaded = true;
  return is_loaded ? glvnd() : nullptr;
}

constinit thread_local ThreadState own_state;

}  // namespace

void enter_glvnd_dispatch() {
  const Dispatch* dispatch = glvnd();
  if (!dispatch || dispatch->current()) return;
  dispatch->notice_thread();
  dispatch->make_current(&own_state, dispatch->table, dispatch->vendor, nullptr);
}

void leave_glvnd_dispatch() {
  const Dispatch* dispatch = glvnd();
  if (dispatch && dispatch->current() == &own_state) dispatch->lose_current();
}

void borrow_glvnd_dispatch() {
  const Dispatch* dispatch = glvnd_if_loaded();
  if (!dispatch) return;
  enter_glvnd_dispatch();
  if (dispatch->current() != &own_state) return;
  // For a thread-local variable, dlsym gives the calling thread's.
  auto* thread_table = static_cast<const void**>(dlsym(dispatch->library, "_glapi_tls_Current"));
  if (!thread_table) return static_cast<void>(dlerror());
  const void* ours = *thread_table;
  // glvnd adds the functions that it learns of later only to tables that are in use. So one use is never given back.
  static std::atomic<void*> lasting_use = nullptr;
  if (void* none = nullptr; lasting_use.compare_exchange_strong(none, own_state.for_glvnd))
    own_state.for_glvnd = nullptr;
  dispatch->lose_current();
  *thread_table = ours;
}

bool glvnd_dispatch_is_taken() { return glvnd_if_loaded() && glvnd()->current(); }

GlFunction find_glvnd_function(const char* name) { return glvnd_if_loaded() ? glvnd()->find_function(name) : nullptr; }

}  // namespace rasterpos
