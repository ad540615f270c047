// Keeps the GLSL linker from optimising away what the raster state is made of.
#pragma once

#include "gallium/mesa.h"

namespace rasterpos {

void keep_raster_varyings_when_linking(gl_context* ctx);

}  // namespace rasterpos
