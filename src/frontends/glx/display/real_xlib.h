// The functions of Xlib that we stand in for, as Xlib itself has them.
#pragma once

namespace rasterpos::glx {

// Whether the program's calls reach us before Xlib. If not, our visuals would only get it errors.
bool intercepts_xlib();

// Xlib's own function of this name.
void* find_in_xlib(const char* name);

}  // namespace rasterpos::glx

#define RASTERPOS_XLIB(name)                                                               \
  ([] {                                                                                    \
    static const auto function = reinterpret_cast<decltype(&(name))>(find_in_xlib(#name)); \
    return function;                                                                       \
  }())
