// The two things that glvnd's libGL takes from its libGLX. With ours in their place, the system's libGL leads to our
// GLX however it was opened. src/module/process/glvnd.h does the same for its GL functions.
#include <GL/glx.h>

#include "loader/preload/forward.h"
#include "support/glx_functions.h"

using rasterpos::Function;

#define RASTERPOS_MEMBER(name) decltype(&(name)) name##_ = name;

struct CoreFunctions {
  RASTERPOS_CORE_GLX_FUNCTIONS(RASTERPOS_MEMBER)
};

// NOLINTBEGIN(bugprone-reserved-identifier): glvnd's names
RASTERPOS_EXPORT constinit const CoreFunctions __GLXGL_CORE_FUNCTIONS{};

RASTERPOS_EXPORT Function __glXGLLoadGLXFunction(const char* name, Function* cached, void* /*mutex*/) {
  const std::atomic_ref slot(*cached);
  if (!slot.load()) slot = glXGetProcAddress(reinterpret_cast<const GLubyte*>(name));
  return slot;
}
// NOLINTEND(bugprone-reserved-identifier)
