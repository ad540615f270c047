// glvnd's libGL, libOpenGL and libGLESv2, and eglGetProcAddress, all call through one table for each thread, which
// libGLdispatch keeps. A frontend that is no vendor of glvnd's points it at our Mesa here, as libGLX and libEGL do.
#pragma once

namespace rasterpos {

// Both do nothing without glvnd, or while one of its own contexts is current.
void enter_glvnd_dispatch();
void leave_glvnd_dispatch();

}  // namespace rasterpos
