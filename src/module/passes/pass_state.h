// llvmpipe's state for what follows the shader, in the direct writers' terms.
#pragma once

#include <optional>

#include "kernels/pixels/fragment_ops.h"
#include "module/llvmpipe/internals.h"

namespace rasterpos::pass {

// Without the alpha test, which counts as a part of the shader. Nothing if the writers cannot do the rest.
std::optional<FragmentOps> operations_of(const lp_fragment_shader_variant_key& key);

}  // namespace rasterpos::pass
