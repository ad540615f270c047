// Averages the four samples of pixels, exactly as Mesa's shader does.
#pragma once

#include <cstddef>
#include <span>

#include "kernels/pixels/instruction_set.h"
#include "kernels/pixels/pixel_layout.h"

namespace rasterpos {

// For four channels of 8 bits. Each sample lies `plane` bytes after the one before. The bits of `opaque` are set in
// every pixel.
using ResolveRow = void (*)(const uint8_t* samples, ptrdiff_t plane, int count, uint32_t opaque, uint8_t* pixels);
ResolveRow resolver_for(InstructionSet set);

// The same for fields of 5, 6 or 10 bits, in a word of 2 or 4 bytes.
void resolve_fields(std::span<const Field> fields, int pixel_bytes, const uint8_t* samples, ptrdiff_t plane, int count,
                    uint8_t* pixels);

}  // namespace rasterpos
