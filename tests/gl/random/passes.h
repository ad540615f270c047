// A seeded program that shows textures one to one, or nearly so, as toolkits do, and blits between buffers.
#pragma once

#include <set>

#include "gl/random/log.h"

namespace harness {

// Opens a window. Unless `is_ours_alone`, each buffer has depth, which keeps unpatched Mesa from its linear rasterizer.
Log run_random_passes(unsigned seed, bool is_ours_alone, const std::set<int>& left_out);

}  // namespace harness
