// The configs of one screen. The table is made once, so a visual keeps its meaning.
#pragma once

#include <span>
#include <vector>

#include "frontends/glx/config/config.h"

namespace rasterpos::glx {

// This many visuals give each index config its own.
inline constexpr int kIndexConfigs = 4;

struct TableOptions {
  bool with_index_mode = true;
  bool always_with_depth = false;
};

// The default visual comes first. Of the configs that must share a visual, the richer come first.
std::vector<Config> make_configs(int screen, std::span<const XVisual> visuals, TableOptions options);

}  // namespace rasterpos::glx
