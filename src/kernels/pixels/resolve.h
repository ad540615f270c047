// Averages the four samples of pixels with 8 bits for each channel.
#pragma once

#include <cstddef>

#include "kernels/pixels/instruction_set.h"

namespace rasterpos {

// Each sample lies `plane` bytes after the one before. The bits of `opaque` are set in every pixel.
using ResolveRow = void (*)(const uint8_t* samples, ptrdiff_t plane, int count, uint32_t opaque, uint8_t* pixels);
ResolveRow resolver_for(InstructionSet set);

}  // namespace rasterpos
