// What a frontend needs to know of a window's buffers, beside the hooks of rasterpos/frames.h.
#pragma once

#include "kernels/pixels/rect.h"

struct pipe_resource;

namespace rasterpos {

// Around all that was written since the last call, with the top row first. Scenes count once they are issued.
Rect take_written(pipe_resource* texture);

// The memory goes back to the system at once, even if a context still refers to the texture. The contents are lost.
void release_pages(pipe_resource* texture);

}  // namespace rasterpos
