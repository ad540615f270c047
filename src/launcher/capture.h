// Running a command for what it prints.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace rasterpos::launcher {

struct Captured {
  bool has_started = false;
  bool succeeded = false;
  // Of both streams.
  std::string output;
};

// The first word is a path. With no variables it inherits ours.
Captured capture(std::vector<std::string> command, std::vector<std::string> variables = {});

// In the loader's list of a program's libraries, the file of the first whose name starts so.
std::optional<std::filesystem::path> listed_library(const std::string& listing, const std::string& name);

}  // namespace rasterpos::launcher
