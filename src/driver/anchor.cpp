// A small stand-in for libGLX_rasterpos.so.0, under the same SONAME, that the launcher preloads.
//
// glvnd looks for its vendor library by name. Without this, a wrapper script that overwrites LD_LIBRARY_PATH would
// silently hand the program to the system's GL.
#include <cstdint>

#include "support/sibling.h"

// NOLINTNEXTLINE(bugprone-reserved-identifier): glvnd's name
extern "C" [[gnu::visibility("default")]] int __glx_Main(uint32_t version, const void* exports, void* vendor,
                                                         void* imports) {
  void* library = rasterpos::open_sibling("libGLX_rasterpos.so.0");
  const auto main = library ? reinterpret_cast<decltype(&__glx_Main)>(dlsym(library, "__glx_Main")) : nullptr;
  return main ? main(version, exports, vendor, imports) : 0;
}
