// The library path puts us in front of a libOSMesa that a program bundles. If the program needs functions that only
// that one has, as old VTK does with a "mangled" Mesa, it gets that one after all, and we pass its calls on.
#pragma once

#include "support/exports.h"

namespace rasterpos::osmesa {

// Null unless such a library is in use, and has the function.
Function find_displaced_function(const char* name);

}  // namespace rasterpos::osmesa

// Starts the function `name`.
#define RASTERPOS_YIELD(name, ...)                                              \
  if (const auto displaced = rasterpos::osmesa::find_displaced_function(#name)) \
  return reinterpret_cast<decltype(&(name))>(displaced)(__VA_ARGS__)
