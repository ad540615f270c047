// Choosing and sorting configs (GLX 1.4, 3.3.3 and 3.4.1).
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "frontends/glx/config/config.h"
#include "support/imports.h"

namespace rasterpos::glx {

// Both give the best first. Like the system's Mesa, they pass over an attribute that they do not know.
std::vector<const Config*> choose_configs(std::span<const Config> table, const int* attributes);
// `program` is asked only about a request without GLX_RGBA.
std::vector<const Config*> choose_visuals(std::span<const Config> table, const int* attributes,
                                          const std::function<Imports()>& program = imports_of_program);

}  // namespace rasterpos::glx
