// Tells the presenters of rough and late frames when the program is about to read from the server.
#pragma once

#include "support/frontend.h"

#pragma GCC visibility push(hidden)
namespace rasterpos::loader {

void announce(_XDisplay* display, Read read, uint32_t source = 0);

}  // namespace rasterpos::loader
#pragma GCC visibility pop
