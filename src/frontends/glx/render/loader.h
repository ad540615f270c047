// The small library through which the program came to us.
#pragma once

#include "support/frontend.h"

namespace rasterpos::glx {

// For a program that is linked with our GLX itself.
inline constinit Loader no_loader{Route::kPreload, [] { return false; }};
inline constinit std::atomic<Loader*> loader = &no_loader;

inline void intercept_xlib(Interception level) {
  std::atomic<Interception>& reached = loader.load()->interception;
  for (Interception before = reached; before < level && !reached.compare_exchange_weak(before, level);) {
  }
}

}  // namespace rasterpos::glx
