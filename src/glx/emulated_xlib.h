// The windows and colormaps of our PseudoColor visuals. The preloaded library passes on the Xlib calls that touch such.
#pragma once

#include "glx/server.h"

namespace rasterpos::glx {

// Whether the program's calls reach us before Xlib. If not, our visuals would only get it errors.
bool intercepts_xlib();

// Gives the window's drawable, if there is one, the colours of the window's colormap.
void apply_colormap(Server& server, Window window);

// Xlib's own function of this name.
void* find_in_xlib(const char* name);

}  // namespace rasterpos::glx

#define RASTERPOS_XLIB(name)                                                               \
  ([] {                                                                                    \
    static const auto function = reinterpret_cast<decltype(&(name))>(find_in_xlib(#name)); \
    return function;                                                                       \
  }())
