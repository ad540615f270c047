// Mesa, LLVM and Xlib are loaded at the first GLX call, so a process that merely inherits LD_PRELOAD gets none of them.
#pragma once

#include "support/frontend.h"

#pragma GCC visibility push(hidden)
namespace rasterpos::loader {

// Each of our small libraries defines these two.
extern constinit Loader state;
// False where the program's GLX calls go to a libGL that never comes to us.
bool serves_glx();

// Null if it does not load. That means a broken installation, and no GL, so it is reported.
const Frontend* frontend();

inline Function find_in_frontend(const char* name) { return frontend() ? frontend()->find(name) : nullptr; }

}  // namespace rasterpos::loader
#pragma GCC visibility pop
