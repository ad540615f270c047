// The vertices that immediate mode has stored, and a short way to draw a few of them.
#pragma once

#include "module/gallium/mesa.h"
#include "module/vertex/positions.h"

namespace rasterpos {

// No bytes unless they are floats.
Positions stored_positions(const gl_context* ctx);

// Draws them if they are few, have nothing but positions, and are only transformed. Says whether it has.
bool draw_stored_vertices(gl_context* ctx);

}  // namespace rasterpos
