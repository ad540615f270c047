// The command line of rasterpos-run.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "support/frontend.h"

namespace rasterpos::launcher {

enum class Action : unsigned char { kRun, kCheck, kPrintEnvironment, kHelp, kVersion };

struct Arguments {
  Action action = Action::kRun;
  std::optional<Route> route;
  bool headless = false;
  bool stats = false;
  bool exact_frames = false;
  bool keep_edge_labels = false;
  // Values of their variables, or empty.
  std::string bitmap_scale;
  std::string index_mode;
  std::vector<std::string> command;
  // If this is not empty, the rest means nothing.
  std::string error;
};

// Without the launcher's own name.
Arguments parse_arguments(std::span<const char* const> words);

extern const char* const kUsage;

}  // namespace rasterpos::launcher
