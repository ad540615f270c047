// While a program picks, its view is a few pixels wide, and nearly all that it draws lies beside it.
#pragma once

#include "module/gallium/mesa.h"

namespace rasterpos {

// True only if the draw is small, is under fixed function, and has all its vertices beyond one side of the view.
bool misses_the_view(const gl_context* ctx, const pipe_draw_info& info, const pipe_draw_start_count_bias& draw);

// The same for the vertices that immediate mode has stored.
bool stored_vertices_miss_the_view(const gl_context* ctx);

}  // namespace rasterpos
