// Which GLX serves a display: Mesa's, which is the faster where it shares memory with the server, or ours.
#pragma once

#include <X11/Xlib.h>

#include <cstdint>

#include "support/exports.h"

namespace rasterpos::glx {

enum class Glx : uint8_t { kMesa, kOurs };

// The first call for a display chooses, on the program's own connection.
Glx glx_for(Display* display);

// Null if that GLX lacks it, or does not load.
Function find_function(Glx glx, const char* name);

// Whether a display has been given Mesa's.
bool is_mesa_in_use();

}  // namespace rasterpos::glx
