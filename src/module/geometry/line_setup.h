// Sets up short lines for llvmpipe, eight at a time. Any other line goes to its own set-up, in its turn.
#pragma once

#include "kernels/pixels/instruction_set.h"
#include "module/gallium/mesa.h"

namespace rasterpos {

// For the rest of the context's life.
void set_lines_up_in_batches(const gl_context* ctx, InstructionSet set);

}  // namespace rasterpos
