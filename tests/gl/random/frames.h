// Frames of many primitives from a seed, as old programs draw them, and all that can be seen of those frames.
#pragma once

#include <set>
#include <string>
#include <vector>

namespace harness {

// Opens a window. Each line names a step, or something that was read and its value or digest.
std::vector<std::string> run_random_frames(unsigned seed, const std::set<int>& left_out = {});

}  // namespace harness
