// A program of geometry and state changes from a seed, and all that it can see of its own work.
#pragma once

#include <set>

#include "gl/random/log.h"

namespace harness {

enum class Extra : uint8_t {
  kNothing,
  // At random places. Their pixels fall into a margin that the program neither draws into nor reads.
  kRasterCalls,
  // Calls that keep Mesa 25.0.7 clear of the faults that docs/developers/conformance.md lists, and change nothing else.
  kDetours,
};

Log run_random_program(unsigned seed, Extra extra, const std::set<int>& left_out);

}  // namespace harness
