// llvmpipe's threads, for a frontend's own work on a frame.
#pragma once

#include <functional>

#include "kernels/pixels/rect.h"
#include "module/bridge/export.h"

struct pipe_screen;

namespace rasterpos::bridge {

// Calls work(band) for bands of the area that are no wider than `width`, on several threads if that pays.
void in_bands(pipe_screen* screen, const Rect& area, int width, const std::function<void(const Rect&)>& work)
    RASTERPOS_BRIDGE(in_bands);

}  // namespace rasterpos::bridge
