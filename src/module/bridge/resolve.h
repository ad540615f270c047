// The multisample resolve of blits and reads, for a frontend's swaps.
#pragma once

#include <cstddef>
#include <span>

#include "kernels/pixels/pixel_layout.h"
#include "module/bridge/export.h"

namespace rasterpos::bridge {

// A field may have no bits. Each of the four samples lies `plane` bytes after the one before.
void resolve_row(std::span<const Field, 4> fields, int pixel_bytes, const uint8_t* samples, ptrdiff_t plane, int count,
                 uint8_t* pixels) RASTERPOS_BRIDGE(resolve_row);

}  // namespace rasterpos::bridge
