// What the functions that a program imports say of how it draws. It needs only the C library.
#pragma once

#include "support/loaded_objects.h"

namespace rasterpos {

struct Imports {
  // A call that has no use but in colour-index mode, and one that has no use in it.
  bool indices = false;
  bool colors = false;
  // Any call of GL, or GLX's means to look one up.
  bool gl = false;
  bool glx = false;
  // It may look up any function, so its imports do not tell all.
  bool looks_up = false;
  // It opens displays or makes windows by linked calls, which our stand-ins see.
  bool xlib = false;
  // It allocates writable cells of a colormap, or stores colours in them.
  bool cells = false;
  // It draws with the RENDER extension.
  bool render = false;
  // GLUT makes the request for it, and never forgets GLX_RGBA.
  bool asks_through_glut = false;

  void add(std::string_view function);
  void add(const LoadedObject& object);
};

Imports imports_of(const std::optional<LoadedObject>& object);

// Those of the executable, and of the libraries that draw and are on this thread's stack. One of them that is plainly
// made for indices stands alone, as a plug-in need not draw as its host does. If none shows indices or colours, the
// other libraries count too.
Imports imports_of_callers();

}  // namespace rasterpos
