// Windows, pixmaps and pbuffers that come and go at random, with all that X and other threads can do to them.
#pragma once

#include <set>

#include "gl/random/log.h"

namespace harness {

// The log has the screen after each step, the X errors, and the waits for the server. It needs the screen to itself.
Log run_random_windows(unsigned seed, const std::set<int>& left_out);

}  // namespace harness
