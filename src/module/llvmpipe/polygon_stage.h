// A fragment shader cannot tell a polygon from a line or a bitmap. Draw's pipeline can.
#pragma once

#include "module/gallium/mesa.h"

namespace rasterpos {

// From now on the filled polygons of GL_POLYGON_SMOOTH have this green in their primary colour. False without memory.
[[nodiscard]] bool mark_smooth_polygons(const gl_context* ctx, float green);

}  // namespace rasterpos
