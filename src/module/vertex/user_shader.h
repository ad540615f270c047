// The raster position's vertex under a GLSL vertex shader or an ARB vertex program.
#pragma once

#include "module/llvmpipe/vertex_draw.h"
#include "support/allocation.h"

namespace rasterpos {

class UserShader {
 public:
  UserShader(gl_context* ctx, VertexDraw& draw) : ctx_(ctx), draw_(draw) {}

  // Null if memory ran out.
  const VertexOutputs* draw(const Vec4& position);

 private:
  const gl_constant_value* with_gl_state(gl_program_parameter_list* parameters);

  gl_context* ctx_;
  VertexDraw& draw_;
  Allocation<gl_constant_value> constants_;
  size_t capacity_ = 0;
};

}  // namespace rasterpos
