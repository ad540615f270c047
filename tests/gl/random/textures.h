// A seeded program that samples textures of many kinds in large triangles, and blends them into buffers of many
// formats.
#pragma once

#include <set>

#include "gl/random/log.h"

namespace harness {

// Opens a window.
Log run_random_textures(unsigned seed, const std::set<int>& left_out);

}  // namespace harness
