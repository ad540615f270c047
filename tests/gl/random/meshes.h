// A seeded program that draws large meshes, in the states and with the shaders that decide how their pixels are shaded.
#pragma once

#include <set>

#include "gl/random/log.h"

namespace harness {

// Opens a window. Unless `is_ours_alone`, it steps around the faults of unpatched Mesa.
Log run_random_meshes(unsigned seed, bool is_ours_alone, const std::set<int>& left_out);

}  // namespace harness
