// The functions of Xlib that we stand in for, as Xlib itself has them.
#pragma once

#include "support/loaded_objects.h"

#define RASTERPOS_XLIB(name)                                                                                \
  ([] {                                                                                                     \
    static const rasterpos::Function function = function_of(rasterpos::object_named("libX11.so.6"), #name); \
    return reinterpret_cast<decltype(&(name))>(function);                                                   \
  }())
