// The raster position's vertex under fixed function: Mesa's generated vertex program, or the shortcut.
#pragma once

#include "module/llvmpipe/vertex_draw.h"
#include "rasterpos/shortcuts.h"

extern "C" {
#include "program/prog_parameter.h"
}

namespace rasterpos {

class FixedFunction {
 public:
  FixedFunction(gl_context* ctx, VertexDraw& draw) : ctx_(ctx), draw_(draw) {}
  ~FixedFunction() { drop_programs(); }
  FixedFunction(const FixedFunction&) = delete;
  FixedFunction& operator=(const FixedFunction&) = delete;

  void state_changed(GLbitfield new_state) {
    // Current values and materials are inputs of the program, and these matrices are among its constants.
    const GLbitfield matrices = rasterpos_takes(RASTERPOS_KEPT_PROGRAM) ? _NEW_MODELVIEW | _NEW_PROJECTION : 0;
    if ((new_state & ~(kCurrentValueState | matrices)) != 0) program_ = nullptr;
    if ((new_state & matrices) != 0) has_matrices_ = false;
    if ((new_state & (_NEW_TEXTURE_MATRIX | _NEW_TEXTURE_STATE)) != 0) units_known_ = false;
  }

  // Why shortcut() would be wrong in this state. Call it first.
  Decline examine();

  // Where the program is only matrix products.
  const VertexOutputs& shortcut(const Vec4& position);

  // Null if memory ran out.
  const VertexOutputs* draw(const Vec4& position);

  // When a context has run this many programs, it forgets them all.
  static constexpr unsigned kMostPrograms = 256;

 private:
  const VertexOutputs* interpret(const VertexShader& shader, const Vec4& position,
                                 std::span<const gl_constant_value> constants);
  void find_program();
  void load_matrices();
  void drop_programs();

  gl_context* ctx_;
  VertexDraw& draw_;

  // Mesa tracks these only for the units that are enabled.
  bool units_known_ = false;
  GLbitfield texgen_units_ = 0;
  GLbitfield matrix_units_ = 0;

  gl_program_cache* programs_ = nullptr;
  unsigned program_count_ = 0;
  gl_program* program_ = nullptr;  // for the present state, with its constants loaded
  bool needs_compiled_code_ = false;
  bool has_matrices_ = false;
  // What a matrix changes of its constants, unless that makes Mesa place the lights again.
  gl_program_parameter_list matrix_constants_{};
  unsigned light_placements_ = 0;
  // A matrix decides in which space Mesa lights, and so which program does.
  bool is_for_eye_space_ = false;

  VertexOutputs shortcut_outputs_;
  Vec4 shortcut_position_{};
  std::array<Vec4, MAX_TEXTURE_COORD_UNITS> shortcut_texcoords_{};
};

}  // namespace rasterpos
