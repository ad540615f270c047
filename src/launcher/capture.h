// Running a command for what it prints.
#pragma once

#include <string>
#include <vector>

namespace rasterpos::launcher {

struct Captured {
  bool succeeded = false;
  // Of both streams.
  std::string output;
};

// The first word is a path.
Captured capture(std::vector<std::string> command);

}  // namespace rasterpos::launcher
