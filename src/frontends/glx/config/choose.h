// Choosing and sorting configs (GLX 1.4, 3.3.3 and 3.4.1).
#pragma once

#include <span>
#include <vector>

#include "frontends/glx/config/config.h"
#include "support/index_mode.h"

namespace rasterpos::glx {

// Both give the best first. Like the system's Mesa, they pass over an attribute that they do not know.
std::vector<const Config*> choose_configs(std::span<const Config> table, const int* attributes);
// It gives colours if the table has no indices.
std::vector<const Config*> choose_visuals(std::span<const Config> table, const int* attributes, bool with_indices);

bool asks_for_index_configs(const int* attributes);
// Of glXChooseVisual. Empty if it has GLX_RGBA.
std::optional<VisualRequest> request_without_rgba(const int* attributes);

inline bool visual_attribute_has_value(int name) {
  return name != GLX_USE_GL && name != GLX_RGBA && name != GLX_DOUBLEBUFFER && name != GLX_STEREO;
}

}  // namespace rasterpos::glx
