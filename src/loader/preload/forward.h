// The preloaded library is only forwarding functions, and needs only the C library. Mesa, LLVM and Xlib are loaded at
// the first GLX call, so a process that merely inherits LD_PRELOAD gets none of them.
#pragma once

#include <cstdint>

#include "loader/preload/providers.h"

#pragma GCC visibility push(hidden)
namespace rasterpos::preload {

// Generated, and indexed by the functions' names in sorted order. A slot is null until its first call.
extern const int kFunctionCount;
const char* name_of(int index);
extern Slot glx_route[];
// For a thread without a context of our GLX, which may have one from EGL or OSMesa.
extern Slot other_route[];
extern LocalMeanings local_routes[];

[[gnu::tls_model("initial-exec")]] extern constinit thread_local Slot* current_route;

// Never null: a function that nobody has does nothing and returns 0.
[[gnu::cold]] Function resolve(Slot* route, int index, const void* caller);

[[gnu::always_inline]] inline Function function_on(Slot* route, int index) {
  const Function function = route[index].load(std::memory_order_acquire);
  return function ? function : resolve(route, index, __builtin_return_address(0));
}

struct XlibSlots {
  Slot emulating;
  Slot plain;
  LocalMeanings local;
};
// From when on a call goes to our GLX: at once, once that is loaded, or once it has given out an index visual.
enum class Need : uint8_t { kAlways, kWithGlx, kWithIndexVisual };
extern constinit std::atomic<Need> need_reached;

Function resolve_xlib(XlibSlots& slots, Need need, const char* name, const void* caller);

[[gnu::always_inline]] inline Function xlib_function(XlibSlots& slots, Need need, const char* name,
                                                     const void* caller) {
  const Function function = need > need_reached ? slots.plain : slots.emulating;
  return function ? function : resolve_xlib(slots, need, name, caller);
}

// Never that of our GLX.
Function plain_xlib_function(XlibSlots& slots, const char* name, const void* caller);

}  // namespace rasterpos::preload
#pragma GCC visibility pop

// What the caller of the enclosing function would have called without us.
#define RASTERPOS_REAL(name)                                                                                   \
  ([](const void* caller) {                                                                                    \
    static rasterpos::preload::XlibSlots slots;                                                                \
    return reinterpret_cast<decltype(&(name))>(rasterpos::preload::plain_xlib_function(slots, #name, caller)); \
  }(__builtin_return_address(0)))
