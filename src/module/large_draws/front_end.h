// Takes large draws from llvmpipe's draw module, in any kind of context. docs/developers/large-draws.md describes their
// way.
#pragma once

#include "kernels/pixels/instruction_set.h"
#include "module/gallium/mesa.h"

namespace rasterpos {

// llvmpipe's context owns what this makes. Nothing changes if the processor does not suit, or memory has run out.
void take_large_draws(const gl_context* ctx, InstructionSet set);

}  // namespace rasterpos
