// It runs the shader once, on what is known of each value. It relies on the form of NIR that gallivm takes.
#include "module/passes/shader_reading.h"

#include <algorithm>

#include "support/allocation.h"

extern "C" {
#include "gallivm/lp_bld_nir.h"
}

namespace rasterpos::pass {
namespace {

using Kind = Value::Kind;
using Vector = std::array<Value, 4>;

constexpr unsigned kMostValues = 2048;
constexpr int kMostSteps = 4096;

enum class Flow : uint8_t { kOn, kBreak, kContinue, kUnknown };

Flow on_if(bool is_understood) { return is_understood ? Flow::kOn : Flow::kUnknown; }

bool is_plain(const nir_def& def) { return def.bit_size == 32 && def.num_components <= 4; }

bool is_flat(const lp_static_texture_state& texture) {
  return (texture.target == PIPE_TEXTURE_2D || texture.target == PIPE_TEXTURE_RECT) && !texture.tiled &&
         texture.format == texture.res_format && texture.format != PIPE_FORMAT_NONE;
}

// Whether a coordinate at a texel's centre gives that texel. gallivm filters in 8 bits where it can, and only there
// does a neighbour's weight come out as 0.
bool samples_one_texel(nir_texop operation, const lp_sampler_static_state& unit, bool& is_filtered) {
  const lp_static_sampler_state& sampler = unit.sampler_state;
  is_filtered = sampler.min_img_filter != PIPE_TEX_FILTER_NEAREST || sampler.mag_img_filter != PIPE_TEX_FILTER_NEAREST;
  const bool filters_bytes = (operation == nir_texop_tex || sampler.min_img_filter == sampler.mag_img_filter) &&
                             util_format_fits_8unorm(util_format_description(unit.texture_state.format)) &&
                             lp_is_simple_wrap_mode(sampler.wrap_s) && lp_is_simple_wrap_mode(sampler.wrap_t) &&
                             sampler.reduction_mode == PIPE_TEX_REDUCTION_WEIGHTED_AVERAGE && gallivm_perf == 0;
  return sampler.min_mip_filter == PIPE_TEX_MIPFILTER_NONE && sampler.aniso == 0 &&
         sampler.compare_mode == PIPE_TEX_COMPARE_NONE && (!is_filtered || filters_bytes);
}

Vector texel_of(const lp_static_texture_state& texture) {
  const std::array<unsigned, 4> view{texture.swizzle_r, texture.swizzle_g, texture.swizzle_b, texture.swizzle_a};
  Vector texel;
  std::ranges::transform(view, texel.begin(), [&](unsigned channel) {
    const unsigned byte =
        channel <= PIPE_SWIZZLE_W ? util_format_description(texture.format)->swizzle[channel] : channel;
    return byte <= PIPE_SWIZZLE_W ? Value{Kind::kTexel, byte} : Value{Kind::kUniform};
  });
  return texel;
}

// Of a vector that is a variable, or an element of an array at a fixed index.
std::optional<unsigned> slot_in_variable(const nir_deref_instr* deref) {
  if (deref->deref_type == nir_deref_type_var) return 0;
  const bool is_element = deref->deref_type == nir_deref_type_array && nir_src_is_const(deref->arr.index) &&
                          nir_deref_instr_parent(deref)->deref_type == nir_deref_type_var &&
                          glsl_type_is_array(nir_deref_instr_parent(deref)->type) &&
                          !nir_deref_instr_parent(deref)->var->data.compact;
  return is_element ? std::optional<unsigned>(nir_src_as_uint(deref->arr.index)) : std::nullopt;
}

class Reader {
 public:
  Reader(const Facts& facts, Assumptions& assumptions, std::span<Vector> values)
      : facts_(facts), assumptions_(assumptions), values_(values) {}

  std::optional<Recolouring> read(nir_function_impl* main) {
    if (facts_.variant().key.alpha.enabled) use({Fact::Kind::kAlphaReference});
    if (run(&main->body) != Flow::kOn || !lookup_ || has_too_many_assumptions_) return std::nullopt;
    Recolouring result{*lookup_};
    color_[3] = depending_on(std::array{color_[3], fate_});
    for (size_t channel = 0; channel < color_.size(); ++channel) {
      const Value& value = color_[channel];
      if (value.is_from_texel()) {
        result.bytes[channel] = value.bits;
      } else if (!value.is_uniform()) {
        return std::nullopt;
      }
    }
    return result;
  }

 private:
  Vector& operator[](const nir_def& def) { return values_[def.index]; }
  Vector& operator[](const nir_src& source) { return values_[source.ssa->index]; }

  std::optional<uint32_t> use(const Fact& fact) {
    const std::optional<uint32_t> value = facts_.value_of(fact);
    has_too_many_assumptions_ |= !assumptions_.add(fact, value);
    return value;
  }

  Flow run(exec_list* nodes) {  // NOLINT(misc-no-recursion): as deep as the shader's statements nest
    foreach_list_typed(nir_cf_node, node, node, nodes) {
      Flow flow = Flow::kUnknown;
      if (node->type == nir_cf_node_block) {
        flow = run(nir_cf_node_as_block(node));
      } else if (node->type == nir_cf_node_if) {
        nir_if* branch = nir_cf_node_as_if(node);
        const Value& condition = (*this)[branch->condition][0];
        if (condition.is_known()) flow = run(condition.bits != 0 ? &branch->then_list : &branch->else_list);
      } else if (node->type == nir_cf_node_loop) {
        do {
          flow = run(&nir_cf_node_as_loop(node)->body);
        } while (flow == Flow::kOn || flow == Flow::kContinue);
        flow = on_if(flow == Flow::kBreak);
      }
      if (flow != Flow::kOn) return flow;
    }
    return Flow::kOn;
  }

  Flow run(nir_block* block) {
    steps_ += 1 + static_cast<int>(exec_list_length(&block->instr_list));
    if (steps_ > kMostSteps) return Flow::kUnknown;
    nir_foreach_instr(instruction, block) {
      const nir_def* def = nir_instr_def(instruction);
      const Flow flow = def && !is_plain(*def) ? Flow::kUnknown : run(instruction);
      if (flow != Flow::kOn) return flow;
    }
    return Flow::kOn;
  }

  Flow run(nir_instr* instruction) {
    switch (instruction->type) {
      case nir_instr_type_alu: return on_if(run(nir_instr_as_alu(instruction)));
      case nir_instr_type_intrinsic: return on_if(run(nir_instr_as_intrinsic(instruction)));
      case nir_instr_type_tex: return on_if(run(nir_instr_as_tex(instruction)));
      case nir_instr_type_deref:
      case nir_instr_type_undef: return Flow::kOn;
      case nir_instr_type_load_const: {
        const nir_load_const_instr* constant = nir_instr_as_load_const(instruction);
        for (unsigned i = 0; i < constant->def.num_components; ++i)
          (*this)[constant->def][i] = Value::known(constant->value[i].u32);
        return Flow::kOn;
      }
      case nir_instr_type_jump: {
        const nir_jump_type jump = nir_instr_as_jump(instruction)->type;
        if (jump == nir_jump_break) return Flow::kBreak;
        return jump == nir_jump_continue ? Flow::kContinue : Flow::kUnknown;
      }
      default: return Flow::kUnknown;
    }
  }

  bool run(const nir_alu_instr* alu) {
    const nir_op_info& info = nir_op_infos[alu->op];
    const auto source = [&](unsigned index, unsigned channel) {
      return (*this)[alu->src[index].src][alu->src[index].swizzle[channel]];
    };
    const bool is_vector = nir_op_is_vec(alu->op);
    if (!is_vector && (info.output_size != 0 || info.num_inputs > Vector().size())) return false;
    for (unsigned channel = 0; channel < alu->def.num_components; ++channel) {
      Vector sources;
      for (unsigned i = 0; i < info.num_inputs && !is_vector; ++i) sources[i] = source(i, channel);
      (*this)[alu->def][channel] =
          is_vector ? source(channel, 0) : result_of(alu->op, std::span(sources).first(info.num_inputs));
    }
    return true;
  }

  bool run(nir_intrinsic_instr* call) {
    switch (call->intrinsic) {
      case nir_intrinsic_decl_reg: return nir_intrinsic_num_array_elems(call) == 0;
      case nir_intrinsic_load_reg: (*this)[call->def] = (*this)[call->src[0]]; return true;
      case nir_intrinsic_store_reg: return store(call, call->src[0], (*this)[call->src[1]]);
      case nir_intrinsic_load_ubo: return load_uniforms(call);
      case nir_intrinsic_load_deref: return load_input(call);
      case nir_intrinsic_store_deref: return store_output(call);
      case nir_intrinsic_terminate_if: fate_ = depending_on(std::array{fate_, (*this)[call->src[0]][0]}); return true;
      default: return false;
    }
  }

  bool store(const nir_intrinsic_instr* call, const nir_src& source, std::span<Value> target) {
    u_foreach_bit(channel, nir_intrinsic_write_mask(call)) target[channel] = (*this)[source][channel];
    return true;
  }

  bool load_uniforms(const nir_intrinsic_instr* call) {
    const Value& buffer = (*this)[call->src[0]][0];
    const Value& offset = (*this)[call->src[1]][0];
    if (!buffer.is_known() || !offset.is_known() || buffer.bits >= LP_MAX_TGSI_CONST_BUFFERS) return false;
    for (unsigned i = 0; i < call->def.num_components; ++i)
      (*this)[call->def][i] = Value::known(use({Fact::Kind::kUniform, buffer.bits, offset.bits / 4 + i}).value_or(0));
    return true;
  }

  bool load_input(const nir_intrinsic_instr* call) {
    const nir_variable* variable = nir_intrinsic_get_var(call, 0);
    const std::optional<unsigned> offset = slot_in_variable(nir_src_as_deref(call->src[0]));
    if (!offset || variable->data.mode != nir_var_shader_in) return false;
    const unsigned slot = variable->data.driver_location + *offset;
    if (slot >= nir_of(facts_.variant().shader)->num_inputs) return false;
    for (unsigned i = 0; i < call->def.num_components; ++i) {
      const Input input{static_cast<uint16_t>(slot), static_cast<uint16_t>(variable->data.location_frac + i)};
      const std::optional<uint32_t> bits = use({Fact::Kind::kInput, input.slot, input.channel});
      (*this)[call->def][i] = bits ? Value::known(*bits) : Value{Kind::kCoordinate, 0, {input}};
    }
    return true;
  }

  bool store_output(const nir_intrinsic_instr* call) {
    const nir_variable* variable = nir_intrinsic_get_var(call, 0);
    const std::optional<unsigned> offset = slot_in_variable(nir_src_as_deref(call->src[0]));
    if (!offset || variable->data.mode != nir_var_shader_out || variable->data.location < FRAG_RESULT_DATA0)
      return false;
    const bool is_first = variable->data.location + *offset == FRAG_RESULT_DATA0 && variable->data.index == 0;
    return !is_first || store(call, call->src[1], std::span(color_).subspan(variable->data.location_frac));
  }

  // Whether each source but the coordinate leaves the place as it is.
  bool stays_in_place(const nir_tex_instr* call) {
    return std::all_of(call->src, call->src + call->num_srcs, [&](const nir_tex_src& source) {
      const Value& value = (*this)[source.src][0];
      const lp_jit_texture& texture = facts_.state().jit_resources.textures[call->texture_index];
      switch (source.src_type) {
        case nir_tex_src_coord: return true;
        case nir_tex_src_lod: return value.is_known() && value.bits == 0;
        case nir_tex_src_ms_index:
          return value.is_known() && value.bits < LP_MAX_SAMPLES && texture.last_level == LP_MAX_SAMPLES;
        default: return false;
      }
    });
  }

  bool run(const nir_tex_instr* call) {
    const unsigned index = call->texture_index;
    if (index >= facts_.variant().key.nr_sampler_views || !stays_in_place(call)) return false;
    const lp_sampler_static_state& unit = facts_.unit(index);
    if (!is_flat(unit.texture_state) || call->is_array || call->is_shadow || call->is_sparse) return false;
    if (call->op == nir_texop_txs) {
      for (unsigned axis = 0; axis < 2; ++axis)
        (*this)[call->def][axis] = Value::known(use({Fact::Kind::kTextureSize, index, axis}).value_or(0));
      return true;
    }

    const bool fetches = call->op == nir_texop_txf || call->op == nir_texop_txf_ms;
    Lookup lookup{.texture = index, .has_samples = call->op == nir_texop_txf_ms};
    const bool samples = (call->op == nir_texop_tex || call->op == nir_texop_txl) && call->sampler_index == index &&
                         samples_one_texel(call->op, unit, lookup.is_filtered);
    if ((!fetches && !samples) || call->coord_components != 2 || !has_four_bytes(unit.texture_state.format))
      return false;
    lookup.is_normalized = samples && unit.sampler_state.normalized_coords;
    const Vector& place = (*this)[call->src[nir_tex_instr_src_index(call, nir_tex_src_coord)].src];
    for (size_t axis = 0; axis < lookup.coordinates.size(); ++axis) {
      if (place[axis].kind != (fetches ? Kind::kIndex : Kind::kCoordinate)) return false;
      lookup.coordinates[axis] = place[axis].coordinate;
    }
    if (lookup_ && lookup != *lookup_) return false;
    lookup_ = lookup;
    (*this)[call->def] = texel_of(unit.texture_state);
    return true;
  }

  static bool has_four_bytes(pipe_format format) {
    return util_format_is_rgba8_variant(util_format_description(format));
  }

  const Facts& facts_;
  Assumptions& assumptions_;
  std::span<Vector> values_;
  bool has_too_many_assumptions_ = false;
  int steps_ = 0;
  std::optional<Lookup> lookup_;
  Vector color_;
  // Whether the fragment is discarded.
  Value fate_{Kind::kUniform};
};

}  // namespace

bool Assumptions::add(const Fact& fact, std::optional<uint32_t> value) {
  const std::span used = std::span(items_).first(count_);
  if (std::ranges::find(used, std::pair(fact, value)) != used.end()) return true;
  if (count_ == items_.size()) return false;
  items_[count_++] = {fact, value};
  return true;
}

bool Assumptions::hold(const Facts& facts) const {
  return std::ranges::all_of(std::span(items_).first(count_),
                             [&](const auto& item) { return facts.value_of(item.first) == item.second; });
}

std::optional<Recolouring> read_shader(const Facts& facts, Assumptions& assumptions) {
  assumptions = {};
  nir_shader* shader = nir_of(facts.variant().shader);
  nir_function_impl* main = nir_shader_get_entrypoint(shader);
  // Code from the cache has left the shader as it was.
  lp_build_nir_prepasses(shader);
  nir_index_ssa_defs(main);
  if (main->ssa_alloc > kMostValues) return std::nullopt;
  const Allocation<Vector> values(static_cast<Vector*>(allocate(main->ssa_alloc * sizeof(Vector))));
  if (!values) return std::nullopt;
  std::uninitialized_default_construct_n(values.get(), main->ssa_alloc);
  return Reader(facts, assumptions, {values.get(), main->ssa_alloc}).read(main);
}

}  // namespace rasterpos::pass
