// Lists such as PATH and LD_PRELOAD.
#pragma once

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

namespace rasterpos::launcher {

// Leaves out empty entries.
inline std::vector<std::string> split(std::string_view list, std::string_view separators = ":") {
  std::vector<std::string> entries;
  while (!list.empty()) {
    const size_t length = std::min(list.find_first_of(separators), list.size());
    if (length != 0) entries.emplace_back(list.substr(0, length));
    list.remove_prefix(std::min(length + 1, list.size()));
  }
  return entries;
}

inline std::string join(const std::vector<std::string>& entries, char separator = ':') {
  std::string list;
  for (const std::string& entry : entries) {
    if (!list.empty()) list += separator;
    list += entry;
  }
  return list;
}

}  // namespace rasterpos::launcher
