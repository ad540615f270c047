// What the user asked for through the environment.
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
