// What the functions that a program imports say of how it draws. It needs only the C library.
#pragma once

#include <array>
#include <string_view>

#pragma GCC visibility push(hidden)
namespace rasterpos {

// The calls that have no use but in colour-index mode.
inline constexpr std::array kIndexCalls{"glClearIndex",   "glIndexd",          "glIndexdv",   "glIndexf",
                                        "glIndexfv",      "glIndexi",          "glIndexiv",   "glIndexs",
                                        "glIndexsv",      "glIndexub",         "glIndexubv",  "glIndexMask",
                                        "glIndexPointer", "glIndexPointerEXT", "glutSetColor"};

struct Imports {
  // One of kIndexCalls, and a call that has no use in colour-index mode.
  bool indices = false;
  bool colors = false;
  // Any call of GL, or GLX's means to look one up.
  bool gl = false;
  bool glx = false;
  // It may look up any function, so its imports do not tell all.
  bool looks_up = false;
  // It stores colours in a colormap.
  bool cells = false;
  // It draws with the RENDER extension.
  bool render = false;

  void add(std::string_view function);
  [[nodiscard]] bool may_draw() const { return gl || looks_up; }
};

// Those of the program or library that holds this address.
Imports imports_at(const void* address);

// Those of the executable. If they show neither indices nor colours, its libraries' GL calls count too.
Imports imports_of_program();

// Whether a program that asks Xlib for a PseudoColor visual, before it has asked GLX for one, wants it for GL.
bool searches_for_an_index_visual();

}  // namespace rasterpos
#pragma GCC visibility pop
