// Finds the function that a caller would have got if our library did not stand in front.
#pragma once

#include "support/exports.h"

#pragma GCC visibility push(hidden)
namespace rasterpos::preload {

// What one function means to each plug-in that has it from a library of its own.
struct LocalMeaning;
using LocalMeanings = std::atomic<const LocalMeaning*>;

// `for_all` is filled if every caller gets the same. Null if no library has the function.
Function other_provider(const char* name, const void* caller, Slot& for_all, LocalMeanings& for_some);

}  // namespace rasterpos::preload
#pragma GCC visibility pop
