// The options of this process: its variables, and below those what the drirc files say for its program.
#pragma once

#include "support/options.h"

namespace rasterpos {

// Read once a process.
const Options& options();

// For a new context. Under "auto" it is that of the last X display that GLX or EGL has been given, and else 1.
int bitmap_scale();
void note_x_resources(std::string_view text);

}  // namespace rasterpos
