// Averages the four samples of pixels, and copies depths, exactly as Mesa's shaders do.
#pragma once

#include <cstddef>
#include <span>

#include "kernels/pixels/depth_stencil.h"
#include "kernels/pixels/instruction_set.h"
#include "kernels/pixels/pixel_layout.h"

namespace rasterpos {

// For four channels of 8 bits. Each sample lies `plane` bytes after the one before. The bits of `opaque` are set in
// every pixel.
using ResolveRow = void (*)(const uint8_t* samples, ptrdiff_t plane, int count, uint32_t opaque, uint8_t* pixels);
ResolveRow resolver_for(InstructionSet set);

// Sets the `bits` of each word. A depth of 24 bits goes through a float, which can change it by one.
using CopyDepthRow = void (*)(const uint8_t* source, DepthFormat format, int count, uint32_t bits, uint8_t* target);
CopyDepthRow depth_copier_for(InstructionSet set);

// As the first, for fields of 5, 6 or 10 bits, in a word of 2 or 4 bytes.
void resolve_fields(std::span<const Field> fields, int pixel_bytes, const uint8_t* samples, ptrdiff_t plane, int count,
                    uint8_t* pixels);

}  // namespace rasterpos
