#include "module/vertex/fixed_function.h"

#include <algorithm>

#include "support/allocation.h"

extern "C" {
#include "main/ffvertex_prog.h"
#include "main/light.h"
#include "program/prog_cache.h"
#include "program/prog_statevars.h"
}

namespace rasterpos {
namespace {

constexpr GLbitfield kVaryingInputs = VERT_BIT_POS | VERT_BIT_NORMAL | VERT_BIT_COLOR0 | VERT_BIT_COLOR1 |
                                      VERT_BIT_TEX_ALL | VERT_BIT_MAT(MAT_ATTRIB_FRONT_AMBIENT) |
                                      VERT_BIT_MAT(MAT_ATTRIB_FRONT_DIFFUSE) | VERT_BIT_MAT(MAT_ATTRIB_FRONT_SPECULAR) |
                                      VERT_BIT_MAT(MAT_ATTRIB_FRONT_EMISSION) | VERT_BIT_COLOR_INDEX |
                                      VERT_BIT_MAT(MAT_ATTRIB_FRONT_INDEXES);

bool is_identity(const GLmatrix& matrix) {
  for (int i = 0; i < 16; ++i) {
    if (matrix.m[i] != (i % 5 == 0 ? 1.0F : 0.0F)) return false;
  }
  return true;
}

// A view of the list.
gl_program_parameter_list part_with_matrices(gl_program_parameter_list list) {
  const auto stays = [&](int index) {
    return (_mesa_program_state_flags(list.Parameters[index].StateIndexes) & (_NEW_MODELVIEW | _NEW_PROJECTION)) == 0;
  };
  while (list.FirstStateVarIndex < list.LastStateVarIndex && stays(list.FirstStateVarIndex)) ++list.FirstStateVarIndex;
  while (list.FirstStateVarIndex < list.LastStateVarIndex && stays(list.LastStateVarIndex)) --list.LastStateVarIndex;
  return list;
}

// Mesa lights in object space when it can, but texgen needs the eye-space normal, on a disabled unit too.
class EyeSpaceScope {
 public:
  EyeSpaceScope(gl_context* ctx, bool needed) : ctx_(needed && !ctx->_NeedEyeCoords ? ctx : nullptr) {
    if (!ctx_) return;
    const Override flags(ctx_->Texture._GenFlags, TEXGEN_NEED_EYE_COORD);
    _mesa_update_tnl_spaces(ctx_, 0);
  }
  ~EyeSpaceScope() {
    if (ctx_) _mesa_update_tnl_spaces(ctx_, 0);
  }
  EyeSpaceScope(const EyeSpaceScope&) = delete;
  EyeSpaceScope& operator=(const EyeSpaceScope&) = delete;

 private:
  gl_context* ctx_;
};

}  // namespace

Decline FixedFunction::examine() {
  if (!units_known_) {
    texgen_units_ = matrix_units_ = 0;
    for (unsigned unit = 0; unit < ctx_->Const.MaxTextureCoordUnits; ++unit) {
      if (ctx_->Texture.FixedFuncUnit[unit].TexGenEnabled != 0) texgen_units_ |= 1U << unit;
      const bool transformed = !is_identity(*ctx_->TextureMatrixStack[unit].Top);
      if (transformed) matrix_units_ |= 1U << unit;
      shortcut_outputs_.texcoords[unit] = transformed ? shortcut_texcoords_[unit].data() : nullptr;
    }
    units_known_ = true;
  }
  if (ctx_->Light.Enabled) return Decline::kLighting;
  return texgen_units_ != 0 ? Decline::kTexgen : Decline::kNone;
}

const VertexOutputs& FixedFunction::shortcut(const Vec4& position) {
  assert(units_known_ && derived_state_is_current(ctx_) && !ctx_->Light.Enabled && texgen_units_ == 0);
  shortcut_position_ = transform(ctx_->_ModelProjectMatrix.m, position);
  shortcut_outputs_.position = shortcut_position_.data();
  u_foreach_bit(unit, matrix_units_) {
    shortcut_texcoords_[unit] =
        transform(ctx_->TextureMatrixStack[unit].Top->m, load(ctx_->Current.Attrib[VERT_ATTRIB_TEX(unit)]));
  }
  return shortcut_outputs_;
}

const VertexOutputs* FixedFunction::draw(const Vec4& position) {
  assert(units_known_ && derived_state_is_current(ctx_) && ctx_->VertexProgram._UsesTnlProgram);
  if (!program_ || is_for_eye_space_ != (ctx_->_NeedEyeCoords != 0)) find_program();
  if (!program_) return nullptr;
  if (!has_matrices_) load_matrices();

  const auto* variant = st_common_variant(program_->variants);
  assert(variant && variant->base.st == ctx_->st && !variant->base.next && "Mesa made one with the program, for us");
  const VertexShader shader{.shader = static_cast<draw_vertex_shader*>(variant->base.driver_shader),
                            .inputs = variant->vert_attrib_mask,
                            .is_fixed_function = true};
  const std::span constants(program_->Parameters->ParameterValues, program_->Parameters->NumParameterValues);
  if (!needs_compiled_code_) {
    if (const VertexOutputs* outputs = interpret(shader, position, constants)) return outputs;
    needs_compiled_code_ = true;
  }
  return draw_.select(shader) ? &draw_.run(position, constants.data(), constants.size()) : nullptr;
}

const VertexOutputs* FixedFunction::interpret(const VertexShader& shader, const Vec4& position,
                                              std::span<const gl_constant_value> constants) {
  // Together they take about as long as fetching the code from the shader cache, and a tenth of compiling it.
  constexpr unsigned kMostRuns = 300;
  unsigned& runs = VertexDraw::early_runs_of(shader);
  if (runs == 0) ++program_count_;
  const bool is_early =
      runs < kMostRuns && rasterpos_takes(RASTERPOS_INTERPRETER) && !rasterpos_switches.all_shaders_hot;
  const VertexOutputs* outputs = is_early ? draw_.interpret(shader, position, constants) : nullptr;
  runs = outputs ? runs + 1 : kMostRuns;
  return outputs;
}

// Mesa generates the program that the next draw needs. For a moment, the context describes ours instead.
void FixedFunction::find_program() {
  if (program_count_ > kMostPrograms) drop_programs();
  if (!programs_ && may_allocate()) programs_ = _mesa_new_program_cache();
  if (!programs_) return;

  // Only the inputs of this are looked at. An output that is left out is a current value, unchanged.
  gl_program consumer;
  consumer.info.inputs_read =
      VARYING_BIT_COL0 | VARYING_BIT_COL1 | (texgen_units_ | matrix_units_) << VARYING_SLOT_TEX0;

  is_for_eye_space_ = ctx_->_NeedEyeCoords != 0;
  const EyeSpaceScope eye_space(ctx_, texgen_units_ != 0);
  const Override cache(ctx_->VertexProgram.Cache, programs_);
  const Override fragment_program(ctx_->FragmentProgram._Current, &consumer);
  const Override inputs(ctx_->VertexProgram._VaryingInputs, kVaryingInputs);
  const Override enabled_units(ctx_->Texture._EnabledCoordUnits, 0);
  const Override texgen(ctx_->Texture._TexGenEnabled, texgen_units_);
  const Override matrices(ctx_->Texture._TexMatEnabled, matrix_units_);
  const Override two_sided(ctx_->Light.Model.TwoSide, GL_FALSE);
  const Override sprites(ctx_->Point.CoordReplace, 0);
  const Override point_size(ctx_->Point._Attenuated, GL_FALSE);
  const Override render_mode(ctx_->RenderMode, GL_RENDER);

  program_ = _mesa_get_fixed_func_vertex_program(ctx_);
  if (!program_) return;
  needs_compiled_code_ = false;
  _mesa_load_state_parameters(ctx_, program_->Parameters);
  has_matrices_ = true;
  light_placements_ = ctx_->_LightPlacements;
  matrix_constants_.NumParameters = 0;
}

void FixedFunction::load_matrices() {
  const EyeSpaceScope eye_space(ctx_, texgen_units_ != 0);
  if (std::exchange(light_placements_, ctx_->_LightPlacements) != ctx_->_LightPlacements) {
    _mesa_load_state_parameters(ctx_, program_->Parameters);
  } else {
    if (matrix_constants_.NumParameters == 0) matrix_constants_ = part_with_matrices(*program_->Parameters);
    _mesa_load_state_parameters(ctx_, &matrix_constants_);
  }
  has_matrices_ = true;
}

void FixedFunction::drop_programs() {
  if (programs_) _mesa_delete_program_cache(ctx_, programs_);
  programs_ = nullptr;
  program_ = nullptr;
  program_count_ = 0;
}

}  // namespace rasterpos
