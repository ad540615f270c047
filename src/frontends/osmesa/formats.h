// The layouts of a caller's buffer, and the buffers of Gallium's that are drawn into for them.
#pragma once

#include <optional>

#include "module/bridge/state_tracker.h"

namespace rasterpos::osmesa {

struct Layout {
  pipe_format drawn;
  int pixel_bytes;
  // From Gallium's pixels to the caller's.
  void (*copy_row)(uint8_t* to, const uint8_t* from, int pixels);
};

// These take the constants of OSMesaCreateContext and OSMesaMakeCurrent.
bool is_format(unsigned format);
std::optional<Layout> find_layout(unsigned format, unsigned type);

pipe_format depth_stencil_format(int depth_bits, int stencil_bits);
// 0 for a format without depth.
int bytes_per_depth(pipe_format format);

}  // namespace rasterpos::osmesa
