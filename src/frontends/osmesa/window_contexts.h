// The contexts of GLX and EGL, which a thread gives up for one of OSMesa's.
#pragma once

namespace rasterpos::osmesa {

// As the program would, through their own calls. Otherwise they would skip a later request to make the same one
// current. The thread must have no OSMesa context.
void release_window_context();

}  // namespace rasterpos::osmesa
