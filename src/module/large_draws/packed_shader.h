// The fragment shader's variant for packed pixels, which need not be neighbours or belong to one primitive.
#pragma once

#include "module/llvmpipe/internals.h"

namespace rasterpos::mesh {

// Stored in a variant.
enum class Packing : uint8_t {
  kUnknown,
  // A fragment does more than replace the pixel, or depends on more than its quad.
  kNone,
  kPixels,
  // The shader takes derivatives.
  kQuads,
};

// Counts the primitives as drawn with the variant. Its packed one is compiled when they have been enough to pay for
// that.
Packing packing_for(Llvmpipe* lp, lp_fragment_shader_variant* variant, size_t primitives);

// Has the variant for gathered pixels compiled, once the tiles have drawn enough small primitives one by one.
void consider_gathering(Llvmpipe* lp, lp_fragment_shader_variant* variant);

}  // namespace rasterpos::mesh
