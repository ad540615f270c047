// Which GLX gets a call. As a rule it is the display's. But a process has both if its displays differ, or if a plug-in
// asks for colour indices where Mesa's was chosen. Then each object stays with the one that made it.
#pragma once

#include <GL/glx.h>

#include "frontends/glx/dispatch/choice.h"

namespace rasterpos::glx {

// Of the thread's context.
Glx current_owner();

// By the call's second argument.
Glx owner_of(Display* display, GLXContext context);
Glx owner_of(Display* display, GLXFBConfig config);
Glx owner_of(Display* display, XVisualInfo* visual);
Glx owner_of(Display* display, GLXDrawable drawable);
inline Glx owner_of(Display* display, auto /*no_object*/) { return glx_for(display); }

// These go by what is asked for.
Glx owner_of_visual_request(Display* display, const int* attributes);
Glx owner_of_config_request(Display* display, const int* attributes);

// Has the other GLX let go of the thread, unless the context is null.
Glx prepare_binding(Display* display, GLXContext context);

}  // namespace rasterpos::glx
