// Draws triangles that show a texture one to one, as toolkits and labels do, by copying and blending rows.
#pragma once

#include "kernels/pixels/instruction_set.h"

struct gl_context;

namespace rasterpos {

void take_passes(const gl_context* ctx, InstructionSet set);

}  // namespace rasterpos
