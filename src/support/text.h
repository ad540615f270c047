// Lists in text, such as PATH and LD_PRELOAD.
#pragma once

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

namespace rasterpos {

// An empty list has no entry.
inline std::vector<std::string> split_keeping_empty(std::string_view list, std::string_view separators = ":") {
  std::vector<std::string> entries;
  for (size_t start = 0; !list.empty() && start <= list.size(); start += entries.back().size() + 1)
    entries.emplace_back(list.substr(start, list.find_first_of(separators, start) - start));
  return entries;
}

inline std::vector<std::string> split(std::string_view list, std::string_view separators = ":") {
  std::vector<std::string> entries = split_keeping_empty(list, separators);
  std::erase(entries, "");
  return entries;
}

inline std::string join(const std::vector<std::string>& entries, char separator = ':') {
  std::string list;
  for (const std::string& entry : entries) list += entry + separator;
  if (!list.empty()) list.pop_back();
  return list;
}

}  // namespace rasterpos
