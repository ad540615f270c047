// Choosing and sorting configs (GLX 1.4, 3.3.3 and 3.4.1).
#pragma once

#include <span>
#include <vector>

#include "glx/config/config.h"

namespace rasterpos::glx {

// Both give the best first. Like the system's Mesa, they pass over an attribute that they do not know.
std::vector<const Config*> choose_configs(std::span<const Config> table, const int* attributes);
std::vector<const Config*> choose_visuals(std::span<const Config> table, const int* attributes);

}  // namespace rasterpos::glx
