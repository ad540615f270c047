// Loading one of our libraries from another, which lies near it.
#pragma once

#include <dlfcn.h>
#include <link.h>

#include <array>
#include <climits>
#include <cstdio>
#include <cstdlib>
#include <cstring>

namespace rasterpos {

// The handle of the library that holds this address, which must lie in one.
inline link_map* handle_at(const void* address) {
  Dl_info symbol{};
  link_map* object = nullptr;
  dladdr1(address, &symbol, reinterpret_cast<void**>(&object), RTLD_DL_LINKMAP);
  return object;
}

inline const char* file_name_of(const char* path) {
  const char* slash = std::strrchr(path, '/');
  return slash ? slash + 1 : path;
}

// `name` is relative to this library's folder. After a failure, dlerror has the reason.
inline link_map* open_sibling(const char* name) {
  // LD_PRELOAD may hold a relative path, and the program may have changed directory. The loader noted the folder.
  link_map* own = handle_at(_DYNAMIC);
  std::array<char, PATH_MAX> folder{};
  dlinfo(own, RTLD_DI_ORIGIN, folder.data());
  std::array<char, size_t{2} * PATH_MAX> path{};
  std::snprintf(path.data(), path.size(), "%s/%s", folder.data(), file_name_of(own->l_name));
  if (realpath(path.data(), folder.data())) *std::strrchr(folder.data(), '/') = 0;
  std::snprintf(path.data(), path.size(), "%s/%s", folder.data(), name);
  return static_cast<link_map*>(dlopen(path.data(), RTLD_NOW | RTLD_LOCAL));
}

}  // namespace rasterpos
