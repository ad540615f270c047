// Copies and resolves buffers of 8 bits for each channel in vector code, unscaled. Any other blit goes to llvmpipe's
// shaders.
#pragma once

#include "kernels/pixels/instruction_set.h"
#include "module/gallium/mesa.h"

namespace rasterpos {

// For the rest of the context's life.
void blit_directly(const gl_context* ctx, InstructionSet set);

}  // namespace rasterpos
