// The command line of rasterpos-run.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

namespace rasterpos::launcher {

enum class Route : unsigned char { kDriver, kPreload };
enum class Action : unsigned char { kRun, kCheck, kHelp, kVersion };

struct Arguments {
  Action action = Action::kRun;
  std::optional<Route> route;
  bool stats = false;
  bool keep_edge_labels = false;
  std::optional<int> bitmap_scale;
  std::vector<std::string> command;
  // If this is not empty, the rest means nothing.
  std::string error;
};

// Without the launcher's own name.
Arguments parse_arguments(std::span<const char* const> words);

extern const char* const kUsage;

}  // namespace rasterpos::launcher
