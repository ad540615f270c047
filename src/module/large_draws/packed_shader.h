// The fragment shader's variant for packed pixels, which need not be neighbours or belong to one primitive.
#pragma once

#include "module/llvmpipe/internals.h"

namespace rasterpos::mesh {

inline nir_shader* nir_of(const lp_fragment_shader* shader) { return static_cast<nir_shader*>(shader->base.ir.nir); }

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

}  // namespace rasterpos::mesh
