// glvnd's libGL, libOpenGL and libGLESv2, and eglGetProcAddress, all call through one table for each thread, which
// libGLdispatch keeps. A frontend that is no vendor of glvnd's points it at our Mesa here, as libGLX and libEGL do.
#pragma once

namespace rasterpos {

// These do nothing without glvnd, or while one of its own contexts is current. Only the first two load it.
void enter_glvnd_dispatch();
void leave_glvnd_dispatch();
// Points the table at our Mesa without being its owner. While it has an owner, glvnd refuses contexts of other kinds.
void borrow_glvnd_dispatch();
bool glvnd_dispatch_is_taken();

// glvnd's function of that name, which calls through the thread's table. Null without glvnd.
using GlFunction = void (*)();
GlFunction find_glvnd_function(const char* name);

}  // namespace rasterpos
