// The results of a shader's operations, bit for bit as llvmpipe's generated code computes them.
#pragma once

#include <optional>
#include <span>

#include "module/llvmpipe/internals.h"

namespace rasterpos {

// For an operation on one 32-bit value from each source, while floats are rounded to the nearest. Nothing for an
// operation that is not known here, and wherever a float is denormal, infinite or not a number.
std::optional<uint32_t> exact_result(nir_op operation, std::span<const uint32_t> sources);

}  // namespace rasterpos
