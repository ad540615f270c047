// Where our libraries are: in a private folder, found from the launcher's own place, so that a tree can be moved.
#pragma once

#include <filesystem>
#include <optional>

namespace rasterpos::launcher {

// Whether this is the private folder of any build or installation of rasterpos, or lies in one.
inline bool is_our_folder(std::filesystem::path folder) {
  std::error_code ignored;
  for (; folder.has_relative_path(); folder = folder.parent_path()) {
    if (std::filesystem::exists(folder / "libGL_rasterpos.so", ignored)) return true;
  }
  return false;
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
