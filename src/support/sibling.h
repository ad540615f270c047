// For the two small libraries that LD_PRELOAD names: loading the large one that lies near them.
#pragma once

#include <dlfcn.h>

#include <array>
#include <climits>
#include <cstdio>
#include <cstdlib>
#include <cstring>

namespace rasterpos {
namespace sibling_detail {

inline std::array<char, PATH_MAX> path{};

// At load time, because LD_PRELOAD may hold a relative path and the program may change directory.
[[gnu::constructor]] inline void find_own_path() {
  Dl_info library{};
  if (dladdr(&path, &library) == 0 || !realpath(library.dli_fname, path.data())) path[0] = 0;
}

}  // namespace sibling_detail

inline const char* own_path() {
  // Another library's constructor may call us before ours has run.
  if (sibling_detail::path[0] == 0) sibling_detail::find_own_path();
  return sibling_detail::path.data();
}

// `name` is relative to this library's folder. Failure means a broken installation, and no GL, so it is reported.
inline void* open_sibling(const char* name) {
  const char* own = own_path();
  const char* slash = std::strrchr(own, '/');
  std::array<char, PATH_MAX> path{};
  std::snprintf(path.data(), path.size(), "%.*s%s", slash ? static_cast<int>(slash + 1 - own) : 0, own, name);
  void* library = dlopen(path.data(), RTLD_NOW | RTLD_LOCAL);
  if (!library) std::fprintf(stderr, "rasterpos: %s\n", dlerror());
  return library;
}

}  // namespace rasterpos
