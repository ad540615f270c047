// Finds the function that a caller would have got if our library did not stand in front.
#pragma once

#include "support/exports.h"

namespace rasterpos::loader {

// What is known of one name. Plug-ins may each have it from a library of their own.
struct NextDefinition {
  struct ForCaller;
  Slot for_all;
  std::atomic<const ForCaller*> for_some;
};

// Null if no library has it. It calls nothing of the loader, so a library that came after the start may go again, and
// each call checks for that. `keep_loaded` spares the check.
Function find_next(NextDefinition& known, const char* name, const void* caller,
                   void (*keep_loaded)(Function) = nullptr);

bool precedes_xlib();

}  // namespace rasterpos::loader
