// The positions of a draw's vertices, for the work that needs no vertex shader.
#pragma once

#include <span>

#include "kernels/position/vec4.h"
#include "module/gallium/mesa.h"

namespace rasterpos {

struct Positions {
  std::span<const uint8_t> bytes;
  size_t stride = 0;
  // Of each, in floats.
  size_t size = 0;

  [[nodiscard]] bool has(int64_t index) const {
    return size != 0 && index >= 0 && static_cast<uint64_t>(index) * stride + size * sizeof(float) <= bytes.size();
  }

  Vec4 operator[](int64_t index) const {
    assert(has(index));
    const auto value = [&](size_t i, float absent) {
      if (i < size) std::memcpy(&absent, &bytes[index * stride + i * sizeof(float)], sizeof absent);
      return absent;
    };
    return {value(0, 0), value(1, 0), value(2, 0), value(3, 1)};
  }
};

// Whether a vertex's place is its position times gl_context::_ModelProjectMatrix.
inline bool is_only_transformed(const gl_context* ctx) {
  return derived_state_is_current(ctx) && ctx->VertexProgram._UsesTnlProgram && !ctx->GeometryProgram._Current &&
         !ctx->TessEvalProgram._Current;
}

}  // namespace rasterpos
