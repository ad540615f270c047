// What the user asked for through the environment.
#pragma once

#include <cstdio>
#include <optional>
#include <string_view>

#include "rasterpos/shortcuts.h"

namespace rasterpos {

inline constexpr const char* kDebugVariable = "RASTERPOS_DEBUG";
inline constexpr const char* kKeepEdgeLabelsVariable = "RASTERPOS_KEEP_EDGE_LABELS";
inline constexpr const char* kBitmapScaleVariable = "RASTERPOS_BITMAP_SCALE";
inline constexpr int kMaxBitmapScale = 8;

struct Options {
  bool stock = false;
  bool stats = false;
  bool help = false;
  bool keep_edge_labels = false;
  int bitmap_scale = 1;
  struct rasterpos_switches switches{};
};

// Empty if it is not set.
const char* variable(const char* name);

// A bad value is named on `messages` and otherwise ignored.
Options parse_options(std::string_view debug, std::string_view keep_edge_labels, std::string_view bitmap_scale,
                      std::FILE* messages);
std::optional<int> parse_bitmap_scale(std::string_view text);
void print_debug_help(std::FILE* out);

// Read once a process.
const Options& options();

}  // namespace rasterpos
