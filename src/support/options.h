// What the user asked for through the environment, or for this program in a drirc file.
#pragma once

#include <cstdint>
#include <cstdio>
#include <optional>
#include <string_view>

#include "rasterpos/shortcuts.h"

namespace rasterpos {

inline constexpr const char* kDebugVariable = "RASTERPOS_DEBUG";
inline constexpr const char* kKeepEdgeLabelsVariable = "RASTERPOS_KEEP_EDGE_LABELS";
inline constexpr const char* kBitmapScaleVariable = "RASTERPOS_BITMAP_SCALE";
inline constexpr const char* kIndexModeVariable = "RASTERPOS_INDEX_MODE";
inline constexpr const char* kExactFramesVariable = "RASTERPOS_EXACT_FRAMES";
inline constexpr int kMaxBitmapScale = 8;
// It stands for "auto".
inline constexpr int kScaleOfScreen = 0;
// It starts each line of the flag `trace`.
inline constexpr const char* kTracePrefix = "rasterpos trace: ";

// Whether a request that could mean colour indices gets them.
enum class IndexMode : uint8_t { kAuto, kOn, kOff };

inline std::optional<IndexMode> parse_index_mode(std::string_view text) {
  if (text == "auto") return IndexMode::kAuto;
  if (text == "on" || text == "off") return text == "on" ? IndexMode::kOn : IndexMode::kOff;
  return std::nullopt;
}

struct Options {
  bool stock = false;
  bool stats = false;
  bool trace = false;
  bool help = false;
  bool keep_edge_labels = false;
  bool exact_frames = false;
  int bitmap_scale = 1;
  IndexMode index_mode = IndexMode::kAuto;
  struct rasterpos_switches switches{};
};

// Empty if it is not set.
const char* variable(const char* name);

// The text of an option, which is empty if it is not set, and the name under which the user has set it.
struct Setting {
  const char* name = "";
  std::string_view value;
};
struct Settings {
  Setting debug{}, keep_edge_labels{}, exact_frames{}, bitmap_scale{}, index_mode{};
};

// A bad value is named on `messages` and otherwise ignored.
Options parse_options(const Settings& settings, std::FILE* messages);
std::optional<int> parse_bitmap_scale(std::string_view text);
void print_debug_help(std::FILE* out);

// The scale that keeps text as large as it is at 96 dots an inch. The text is that of X's RESOURCE_MANAGER.
int bitmap_scale_for(std::string_view x_resources);

}  // namespace rasterpos
