// What the stand-ins for functions of Xlib, XCB and GLUT share.
#pragma once

#include "loader/stub/frontend.h"
#include "loader/stub/next_definition.h"

// Starts the definition of one. Under a version that is not its default, it binds a linked call, but dlsym does not
// find it. So a process does not seem to have a library that it has not loaded. libGL.so.1 has its own as released.
#ifdef RASTERPOS_VISIBLE_STAND_INS
#define RASTERPOS_STAND_IN(Result, name) RASTERPOS_EXPORT Result name
#else
#define RASTERPOS_STAND_IN(Result, name)                     \
  __asm__(".symver " #name ", " #name "@RASTERPOS, remove"); \
  RASTERPOS_EXPORT Result name
#endif

// What the caller of the enclosing function would have called without us.
#define RASTERPOS_NEXT(name)                                                                            \
  ([](const void* caller) {                                                                             \
    static constinit rasterpos::loader::NextDefinition known{};                                         \
    const rasterpos::Function for_all = known.for_all;                                                  \
    return reinterpret_cast<decltype(&(name))>(                                                         \
        for_all ? for_all : rasterpos::or_nothing(rasterpos::loader::find_next(known, #name, caller))); \
  }(__builtin_return_address(0)))
