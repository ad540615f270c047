// Calls from a seed that set current values and draw, made directly or through display lists.
#pragma once

#include <set>

#include "gl/random/log.h"

namespace harness {

enum class Listing : uint8_t { kNone, kCompileThenCall, kCompileAndExecute };

Log run_random_calls(unsigned seed, Listing listing, const std::set<int>& left_out);

}  // namespace harness
