// For the small libraries that LD_PRELOAD names: loading the large one that lies near them.
#pragma once

#include <dlfcn.h>
#include <link.h>

#include <array>
#include <climits>
#include <cstdio>
#include <cstdlib>
#include <cstring>

namespace rasterpos {

// Null for an address that lies in no program or library.
inline link_map* object_at(const void* address) {
  Dl_info symbol{};
  link_map* object = nullptr;
  return dladdr1(address, &symbol, reinterpret_cast<void**>(&object), RTLD_DL_LINKMAP) != 0 ? object : nullptr;
}

inline link_map* own_object() { return object_at(_DYNAMIC); }

inline const char* file_name_of(const char* path) {
  const char* slash = std::strrchr(path, '/');
  return slash ? slash + 1 : path;
}

// `name` is relative to this library's folder. Failure means a broken installation, and no GL, so it is reported.
inline void* open_sibling(const char* name) {
  using Path = std::array<char, PATH_MAX>;
  // LD_PRELOAD may hold a relative path, and the program may have changed directory. The loader noted the folder.
  link_map* own = own_object();
  Path folder{};
  dlinfo(own, RTLD_DI_ORIGIN, folder.data());
  std::array<char, size_t{2} * PATH_MAX> path{};
  std::snprintf(path.data(), path.size(), "%s/%s", folder.data(), file_name_of(own->l_name));
  if (realpath(path.data(), folder.data())) *std::strrchr(folder.data(), '/') = 0;
  std::snprintf(path.data(), path.size(), "%s/%s", folder.data(), name);
  void* library = dlopen(path.data(), RTLD_NOW | RTLD_LOCAL);
  if (!library) std::fprintf(stderr, "rasterpos: %s\n", dlerror());
  return library;
}

}  // namespace rasterpos
