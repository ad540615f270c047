// Two triangles that make an upright rectangle, with the same values at every corner, are drawn as one.
#pragma once

#include "module/gallium/mesa.h"

namespace rasterpos {

void set_rectangles_up_whole(const gl_context* ctx);

}  // namespace rasterpos
