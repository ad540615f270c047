// A small stand-in for libGLX_rasterpos.so.0, under the same SONAME, that the launcher preloads.
//
// glvnd looks for its vendor library by name. Without this, a wrapper script that overwrites LD_LIBRARY_PATH would
// silently hand the program to the system's GL.
#include <glvnd/libglxabi.h>

#include <string_view>

#include "support/options.h"
#include "support/sibling.h"

namespace {

void* (*driver_function)(const GLubyte* name) = nullptr;

template <class Function>
Function* driver(const char* name) {
  return reinterpret_cast<Function*>(driver_function(reinterpret_cast<const GLubyte*>(name)));
}

// The program gets no visual, or an RGBA one in which all that it draws is white.
void name_the_cure() {
  std::fputs("rasterpos: the program asked for a colour-index visual, which only --preload offers\n", stderr);
}

XVisualInfo* choose_visual(Display* display, int screen, int* attributes) {
  const int* name = attributes;
  for (; name && *name != None && *name != GLX_RGBA; ++name) {
    if (*name != GLX_USE_GL && *name != GLX_DOUBLEBUFFER && *name != GLX_STEREO) ++name;
  }
  if (!name || *name == None) name_the_cure();
  return driver<decltype(glXChooseVisual)>("glXChooseVisual")(display, screen, attributes);
}

GLXFBConfig* choose_config(Display* display, int screen, const int* attributes, int* count) {
  for (const int* pair = attributes; pair && pair[0] != None; pair += 2) {
    if (pair[0] == GLX_RENDER_TYPE && pair[1] == GLX_COLOR_INDEX_BIT) name_the_cure();
  }
  return driver<decltype(glXChooseFBConfig)>("glXChooseFBConfig")(display, screen, attributes, count);
}

void* watching_function(const GLubyte* text) {
  const std::string_view name = reinterpret_cast<const char*>(text);
  if (name == "glXChooseVisual") return reinterpret_cast<void*>(choose_visual);
  return name == "glXChooseFBConfig" ? reinterpret_cast<void*>(choose_config) : driver_function(text);
}

// Not options(): the module reports a bad value, and once is enough.
bool wants_stats() { return std::strstr(rasterpos::variable(rasterpos::kDebugVariable), "stats") != nullptr; }

}  // namespace

// NOLINTNEXTLINE(bugprone-reserved-identifier): glvnd's name
extern "C" [[gnu::visibility("default")]] Bool __glx_Main(uint32_t version, const __GLXapiExports* exports,
                                                          __GLXvendorInfo* vendor, __GLXapiImports* imports) {
  void* library = rasterpos::open_sibling("libGLX_rasterpos.so.0");
  const auto main = library ? reinterpret_cast<decltype(&__glx_Main)>(dlsym(library, "__glx_Main")) : nullptr;
  if (!main || main(version, exports, vendor, imports) == False) return False;
  if (wants_stats()) {
    driver_function = imports->getProcAddress;
    imports->getProcAddress = watching_function;
  }
  return True;
}
