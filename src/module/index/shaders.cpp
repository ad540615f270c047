// The shader code of colour-index mode: lighting (12.2.5), fog (16.4), coverage (17.1), the logic op and the mask.
// Positions and geometry both run it.
#include "module/gallium/shader_io.h"
#include "module/index/mode.h"
#include "rasterpos/rasterpos.h"
#include "state_tracker/st_nir.h"

extern "C" {
#include "program/prog_cache.h"
#include "program/prog_parameter.h"
}

namespace rasterpos {
namespace {

struct FragmentKey {
  uint8_t fog = FOG_NONE;
  // A truth table: bit 2 * source + destination.
  uint8_t logic_op = COLOR_LOGICOP_COPY;
  uint8_t planes = 0xff;
  uint8_t buffers = 0;
};

nir_def* load_state(nir_builder* b, gl_program* program, gl_state_index state) {
  const std::array<gl_state_index16, STATE_LENGTH> tokens{static_cast<gl_state_index16>(state)};
  nir_variable* variable = st_nir_state_variable_create(b->shader, glsl_vec4_type(), tokens.data());
  variable->data.driver_location = _mesa_add_state_reference(program->Parameters, tokens.data());
  return nir_load_var(b, variable);
}

nir_def* fog_factor(nir_builder* b, gl_program* program, unsigned mode) {
  nir_def* distance = load_varying(b, VARYING_SLOT_FOGC, 1);
  // The line's slope and start, and each density, for powers of two.
  nir_def* terms = load_state(b, program, STATE_FOG_PARAMS_OPTIMIZED);
  if (mode == FOG_LINEAR) return nir_fadd(b, nir_fmul(b, distance, nir_channel(b, terms, 0)), nir_channel(b, terms, 1));
  nir_def* depth = nir_fmul(b, distance, nir_channel(b, terms, mode == FOG_EXP ? 2 : 3));
  return nir_fexp2(b, nir_fneg(b, mode == FOG_EXP ? depth : nir_fmul(b, depth, depth)));
}

nir_def* rounded(nir_builder* b, nir_def* value) { return nir_f2i32(b, nir_fround_even(b, value)); }

nir_def* byte_in(nir_builder* b, nir_def* color, unsigned channel) {
  return rounded(b, nir_fmul_imm(b, nir_channel(b, color, channel), 255));
}

nir_def* as_color(nir_builder* b, nir_def* red, nir_def* green) {
  const auto channel = [&](nir_def* byte) {
    return nir_fmul_imm(b, nir_i2f32(b, nir_iand_imm(b, byte, 0xff)), 1.0 / 255);
  };
  return nir_vec4(b, channel(red), channel(green), nir_imm_float(b, 0), nir_imm_float(b, 1));
}

nir_def* primary_color(nir_builder* b, nir_def* index) {
  nir_def* masked = nir_fsub(b, index, nir_fmul_imm(b, nir_ffloor(b, nir_fmul_imm(b, index, 1.0 / 256)), 256));
  return nir_vector_insert_imm(b, nir_imm_vec4(b, 0, 0, 0, 1), masked, 0);
}

nir_def* combined(nir_builder* b, const FragmentKey& key, nir_def* source, nir_def* stored) {
  nir_def* result = nir_imm_int(b, 0);
  u_foreach_bit(row, key.logic_op) {
    result = nir_ior(
        b, result,
        nir_iand(b, (row & 2) != 0 ? source : nir_inot(b, source), (row & 1) != 0 ? stored : nir_inot(b, stored)));
  }
  return nir_ior(b, nir_iand_imm(b, result, key.planes), nir_iand_imm(b, stored, ~key.planes & 0xff));
}

// Coverage comes before the logic op and the mask, but draw works it out only at the end of the shader. So the green
// tells put_coverage_into_index what those two make of each bit: in its low half, whether a 0 becomes 1, and in its
// high half, whether a 1 becomes 0.
nir_def* fate_of_coverage(nir_builder* b, const FragmentKey& key, nir_def* stored) {
  nir_def* set = nir_iand_imm(b, combined(b, key, nir_imm_int(b, 0), stored), kCoverageBits);
  nir_def* cleared = nir_inot(b, combined(b, key, nir_imm_int(b, kCoverageBits), stored));
  return nir_ior(b, set, nir_ishl_imm(b, cleared, 4));
}

nir_shader* build_fragment_shader(const gl_context* ctx, const FragmentKey& key, gl_program* program) {
  nir_builder builder = nir_builder_init_simple_shader(
      MESA_SHADER_FRAGMENT, st_get_nir_compiler_options(ctx->st, MESA_SHADER_FRAGMENT), "index mode");
  nir_builder* b = &builder;
  b->shader->info.separate_shader = true;
  b->shader->info.io_lowered = true;
  b->shader->info.subgroup_size = SUBGROUP_SIZE_UNIFORM;

  nir_def* primary = load_varying(b, VARYING_SLOT_COL0, 4);
  nir_def* index = nir_channel(b, primary, 0);
  if (key.fog != FOG_NONE) {
    nir_def* share = nir_fsub_imm(b, 1, nir_fsat(b, fog_factor(b, program, key.fog)));
    index = nir_fadd(b, index, nir_fmul(b, share, nir_channel(b, load_state(b, program, STATE_FOG_COLOR), 0)));
  }
  // The green is the coverage of a smooth polygon, and otherwise 0.
  index = nir_ior(b, rounded(b, index), rounded(b, nir_channel(b, primary, 1)));

  const bool reads_buffer = key.planes != 0xff || key.logic_op != COLOR_LOGICOP_COPY;
  b->shader->info.fs.uses_fbfetch_output = b->shader->info.fs.fbfetch_coherent = reads_buffer;
  for (unsigned buffer = 0; buffer < key.buffers; ++buffer) {
    nir_io_semantics slot = one_slot(FRAG_RESULT_DATA0 + buffer);
    slot.fb_fetch_output = slot.fb_fetch_output_coherent = reads_buffer;
    nir_def* stored = nir_imm_int(b, 0);
    if (reads_buffer)
      stored = byte_in(b, described(nir_load_output(b, 4, 32, nir_imm_int(b, 0)), slot, nir_type_float32), 0);
    store_result(b, slot, as_color(b, combined(b, key, index, stored), fate_of_coverage(b, key, stored)));
  }
  return b->shader;
}

bool replace_low_bits(nir_builder* b, nir_intrinsic_instr* store, void* /*data*/) {
  if (store->intrinsic != nir_intrinsic_store_deref || store->num_components != 4 ||
      nir_intrinsic_get_var(store, 0)->data.mode != nir_var_shader_out) {
    return false;
  }
  b->cursor = nir_before_instr(&store->instr);
  nir_def* color = store->src[1].ssa;
  nir_def* share = nir_channel(b, color, 3);
  // Draw's quad reaches beyond the line. In RGBA those fragments are invisible; here they would erase.
  nir_terminate_if(b, nir_fge32(b, nir_imm_float(b, 0), share));
  b->shader->info.fs.uses_discard = true;
  nir_def* coverage = rounded(b, nir_fmul_imm(b, nir_fsat(b, share), kCoverageBits));
  nir_def* fate = byte_in(b, color, 1);
  nir_def* low = nir_ior(b, nir_iand(b, coverage, nir_inot(b, nir_ushr_imm(b, fate, 4))),
                         nir_iand(b, nir_ixor(b, coverage, nir_imm_int(b, kCoverageBits)), fate));
  nir_def* index = nir_ior(b, nir_iand_imm(b, byte_in(b, color, 0), 0xff ^ kCoverageBits), low);
  nir_src_rewrite(&store->src[1], as_color(b, index, nir_imm_int(b, 0)));
  return true;
}

}  // namespace

void put_coverage_into_index(nir_shader* shader) {
  nir_shader_intrinsics_pass(shader, replace_low_bits, nir_metadata_control_flow, nullptr);
}

}  // namespace rasterpos

using namespace rasterpos;

nir_def* rasterpos_index_light(nir_builder* b, nir_def* color, unsigned term) {
  nir_def* intensity = nir_fdot3(b, color, nir_imm_vec3(b, 0.30F, 0.59F, 0.11F));
  return term == 0 ? nir_imm_zero(b, 4, 32) : nir_vector_insert_imm(b, nir_imm_zero(b, 4, 32), intensity, term - 1);
}

nir_def* rasterpos_lit_index(nir_builder* b, nir_def* sums, nir_def* ramp) {
  nir_def* ambient = nir_channel(b, ramp, 0);
  const auto rise_to = [&](unsigned step) { return nir_fsub(b, nir_channel(b, ramp, step), ambient); };
  nir_def* specular = nir_fmin(b, nir_channel(b, sums, 1), nir_imm_float(b, 1));
  nir_def* diffuse = nir_fmul(b, nir_channel(b, sums, 0), nir_fsub_imm(b, 1, specular));
  nir_def* index =
      nir_fadd(b, ambient, nir_fadd(b, nir_fmul(b, diffuse, rise_to(1)), nir_fmul(b, specular, rise_to(2))));
  return primary_color(b, nir_fmin(b, index, nir_channel(b, ramp, 2)));
}

nir_def* rasterpos_vertex_index(nir_builder* b, nir_def* attribute) {
  return primary_color(b, nir_channel(b, attribute, 0));
}

gl_program* rasterpos_index_fragment_program(gl_context* ctx) {
  FragmentKey key;
  key.fog = ctx->Fog._PackedEnabledMode;
  if (ctx->Color.IndexLogicOpEnabled) key.logic_op = ctx->Color._LogicOp;
  key.planes = ctx->Color.IndexMask;
  key.buffers = ctx->DrawBuffer->_NumColorDrawBuffers;
  gl_program_cache* cache = ctx->FragmentProgram.Cache;
  if (gl_program* known = _mesa_search_program_cache(cache, &key, sizeof key)) return known;

  gl_program* program = ctx->Driver.NewProgram(ctx, MESA_SHADER_FRAGMENT, 0, false);
  if (!program) return nullptr;
  program->Parameters = _mesa_new_parameter_list();
  program->state.type = PIPE_SHADER_IR_NIR;
  program->nir = build_fragment_shader(ctx, key, program);
  st_program_string_notify(ctx, GL_FRAGMENT_PROGRAM_ARB, program);
  _mesa_program_cache_insert(ctx, cache, &key, sizeof key, program);
  return program;
}
