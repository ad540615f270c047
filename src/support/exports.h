// For the libraries that export functions of GL, GLX or Xlib, and pass calls on to others.
#pragma once

#include <atomic>

#define RASTERPOS_EXPORT extern "C" [[gnu::visibility("default")]]

#pragma GCC visibility push(hidden)
namespace rasterpos {

using Function = void (*)();
// Where a call goes. Null until the first.
using Slot = std::atomic<Function>;

inline long do_nothing() { return 0; }

inline Function or_nothing(Function function) { return function ? function : reinterpret_cast<Function>(do_nothing); }

}  // namespace rasterpos
#pragma GCC visibility pop
