// Where our libraries are: in a private folder, found from the launcher's own place, so that a tree can be moved.
#pragma once

#include <filesystem>
#include <optional>

#include "support/options.h"
#include "support/text.h"

namespace rasterpos::launcher {

// Whether this is the private folder of any build or installation of rasterpos, or lies in one.
inline bool is_our_folder(std::filesystem::path folder) {
  std::error_code ignored;
  for (; folder.has_relative_path(); folder = folder.parent_path()) {
    if (std::filesystem::exists(folder / "libGL_rasterpos.so", ignored)) return true;
  }
  return false;
}

// LD_LIBRARY_PATH without what an outer rasterpos-run put there. An empty entry is the current folder.
inline std::vector<std::string> others_library_path() {
  std::vector<std::string> folders = split_keeping_empty(variable("LD_LIBRARY_PATH"));
  std::erase_if(folders, [](const std::string& folder) { return is_our_folder(folder); });
  return folders;
}

// `installed` is the way there from the installed launcher's folder.
inline std::optional<std::filesystem::path> find_private_folder(const char* installed) {
  std::error_code ignored;
  const std::filesystem::path here = std::filesystem::read_symlink("/proc/self/exe", ignored).parent_path();
  for (const char* relative : {"src", installed}) {
    std::filesystem::path folder = (here / relative).lexically_normal();
    if (is_our_folder(folder)) return folder;
  }
  return std::nullopt;
}

}  // namespace rasterpos::launcher
