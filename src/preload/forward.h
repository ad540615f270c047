// The preloaded libGL.so.1 is only forwarding functions. Mesa and LLVM are loaded at the first GLX call, so a shell
// that inherits LD_PRELOAD does not pay for them.
#pragma once

#include <atomic>

#define RASTERPOS_EXPORT extern "C" [[gnu::visibility("default")]]

#pragma GCC visibility push(hidden)
namespace rasterpos::preload {

using Function = void (*)();
using Slot = std::atomic<Function>;

// Generated, and indexed by the functions' names in sorted order. A slot is null until its first call.
extern const int kFunctionCount;
const char* name_of(int index);
extern Slot glx_route[];
// For a thread without a GLX context, which may have one from EGL or OSMesa.
extern Slot other_route[];

[[gnu::tls_model("initial-exec")]] extern constinit thread_local Slot* current_route;

// Never null: a function that nobody has does nothing and returns 0.
[[gnu::cold]] Function resolve(Slot* route, int index);

inline Function gl_function(int index) {
  Slot* route = current_route;
  const Function function = route[index].load(std::memory_order_acquire);
  return function ? function : resolve(route, index);
}

struct XlibSlots {
  Slot plain;
  Slot emulating;
};
Function xlib_function(XlibSlots& slots, const char* name);

// One GLX call. Afterwards it notes whether a context is current.
class GlxCall {
 public:
  explicit GlxCall(int index);
  ~GlxCall();
  GlxCall(const GlxCall&) = delete;
  GlxCall& operator=(const GlxCall&) = delete;

  [[nodiscard]] Function function() const { return function_; }

 private:
  Function function_;
};

}  // namespace rasterpos::preload
#pragma GCC visibility pop
