// Finds GL at run time.
//   loading dlsym LIBRARY     every function through dlsym
//   loading address LIBRARY   every function through the library's glXGetProcAddress
//   loading again LIBRARY     as dlsym, three times, closing the library before the display
//   loading plugin LIBRARY    runs a plug-in that is opened with RTLD_DEEPBIND
#include <dlfcn.h>

#include <string_view>

namespace {

void* library = nullptr;
bool by_address = false;

void* find(const char* name) {
  if (!by_address) return dlsym(library, name);
  return reinterpret_cast<void* (*)(const char*)>(dlsym(library, "glXGetProcAddress"))(name);
}

}  // namespace

#define FUNCTION(name) reinterpret_cast<decltype(&::name)>(find(#name))
#include "glyph.h"

int main(int argc, char** argv) {
  if (argc != 3) return 2;
  const std::string_view way = argv[1];
  library = dlopen(argv[2], RTLD_NOW | RTLD_LOCAL | (way == "plugin" ? RTLD_DEEPBIND : 0));
  if (!library) return 2;
  if (way == "plugin") return reinterpret_cast<int (*)()>(dlsym(library, "plugin_main"))();
  for (int round = 1; way == "again" && round < 3; ++round) {
    if (const int status = glyph_in_a_window(); status != 0) return status;
    Display* display = FUNCTION(glXGetCurrentDisplay)();
    FUNCTION(glXMakeCurrent)(display, None, nullptr);
    dlclose(library);
    XCloseDisplay(display);
    library = dlopen(argv[2], RTLD_NOW | RTLD_LOCAL);
  }
  by_address = way == "address";
  return glyph_in_a_window();
}
