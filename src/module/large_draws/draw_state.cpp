// Relies on what llvmpipe's set-up reads of its state and of the vertices.
#include "module/large_draws/draw_state.h"

#include <algorithm>

#include "module/large_draws/topology.h"
#include "module/llvmpipe/target.h"
#include "support/rounding.h"

namespace rasterpos::mesh {
namespace {

static_assert(kTileBits == TILE_ORDER && kSubpixelBits == FIXED_ORDER && kSamples == LP_MAX_SAMPLES);
static_assert(TILES_X <= 256 && TILES_Y <= 256, "a TileBox has bytes");

// The others are the same for a range of a multi-draw, but not for a chunk of several.
bool reads_plain_system_values(const shader_info& info) {
  unsigned value = 0;
  BITSET_FOREACH_SET(value, info.system_values_read, SYSTEM_VALUE_MAX) {
    if (value != SYSTEM_VALUE_VERTEX_ID && value != SYSTEM_VALUE_INSTANCE_ID && value != SYSTEM_VALUE_BASE_INSTANCE)
      return false;
  }
  return true;
}

bool has_only_a_vertex_shader(const Llvmpipe* lp) {
  const draw_context* draw = lp->draw;
  const draw_vertex_shader* shader = draw->vs.vertex_shader;
  if (lp->gs || lp->tcs || lp->tes || draw->viewmask != 0 || draw->bypass_viewport ||
      (draw->pt.opt & PT_PIPELINE) != 0 || lp->num_so_targets != 0 || lp->active_primgen_queries != 0 ||
      shader->state.type != PIPE_SHADER_IR_NIR) {
    return false;
  }
  const shader_info& info = static_cast<const nir_shader*>(shader->state.ir.nir)->info;
  return (info.outputs_written & VARYING_BIT_POS) != 0 && draw->vs.edgeflag_output == 0 && !info.writes_memory &&
         !info.uses_wide_subgroup_intrinsics && reads_plain_system_values(info);
}

// Of an attribute of set-up's vertices. Nothing if the shader does not write it.
std::optional<uint16_t> offset_in_vertex(const Llvmpipe* lp, int attribute) {
  const unsigned output = lp->vertex_info.attrib[attribute].src_index;
  if (output >= draw_total_vs_outputs(lp->draw)) return std::nullopt;
  return static_cast<uint16_t>(sizeof(vertex_header) + output * sizeof(Vec4));
}

bool is_sprite_input(const lp_setup_context* setup, size_t input) {
  const tgsi_shader_info& info = setup->fs.current.variant->shader->info.base;
  const unsigned index = info.input_semantic_index[input];
  return info.input_semantic_name[input] == TGSI_SEMANTIC_PCOORD ||
         (info.input_semantic_name[input] == TGSI_SEMANTIC_TEXCOORD && index < 32 &&
          (setup->sprite_coord_enable >> index & 1) != 0);
}

int back_attribute(const lp_setup_variant_key& key, int attribute) {
  if (key.twoside && attribute == key.color_slot && key.bcolor_slot >= 0) return key.bcolor_slot;
  return key.twoside && attribute == key.spec_slot && key.bspec_slot >= 0 ? key.bspec_slot : attribute;
}

bool read_input(const Llvmpipe* lp, Shape shape, size_t index, Input& input) {
  const lp_setup_variant_key& key = lp->setup->setup.variant->key;
  const lp_shader_input& read = key.inputs[index];
  input.channels = read.usage_mask;
  switch (read.interp) {
    case LP_INTERP_POSITION: input.interpolation = Interpolation::kPosition; return true;
    case LP_INTERP_CONSTANT: input.interpolation = Interpolation::kFlat; break;
    case LP_INTERP_LINEAR: input.interpolation = Interpolation::kLinear; break;
    case LP_INTERP_PERSPECTIVE: input.interpolation = Interpolation::kPerspective; break;
    default: return false;
  }
  input.is_sprite = shape == Shape::kPoint && read.interp != LP_INTERP_CONSTANT && is_sprite_input(lp->setup, index);
  if (input.is_sprite) return true;
  const int attribute = static_cast<int>(read.src_index);
  const std::optional<uint16_t> front = offset_in_vertex(lp, attribute);
  const std::optional<uint16_t> back = offset_in_vertex(lp, back_attribute(key, attribute));
  if (!front || !back) {
    input.interpolation = Interpolation::kUnused;
    return input.channels == 0;
  }
  input.front_offset = *front;
  input.back_offset = shape == Shape::kTriangle ? *back : *front;
  return true;
}

TriangleRules triangle_rules(const lp_setup_context* setup) {
  const lp_setup_variant_key& key = setup->setup.variant->key;
  const auto keeps = [&](bool is_front) {
    return (setup->cullmode & (is_front ? PIPE_FACE_FRONT : PIPE_FACE_BACK)) == 0;
  };
  return {.keeps_ccw = keeps(setup->ccw_is_frontface),
          .keeps_cw = keeps(!setup->ccw_is_frontface),
          .ccw_is_front = setup->ccw_is_frontface != 0,
          .scales_units = key.floating_point_depth != 0,
          .offset_units = key.pgon_offset_units,
          .offset_factor = key.pgon_offset_scale,
          .offset_clamp = key.pgon_offset_clamp};
}

PointRules point_rules(const Llvmpipe* lp) {
  const lp_setup_context* setup = lp->setup;
  const bool has_sizes = setup->point_size_per_vertex && setup->psize_slot > 0;
  return {.size = setup->point_size,
          .size_offset = has_sizes ? offset_in_vertex(lp, setup->psize_slot).value_or(0) : uint16_t{0},
          .snaps_to_pixels = setup->legacy_points != 0,
          .flips_sprite = setup->sprite_coord_origin == PIPE_SPRITE_COORD_LOWER_LEFT};
}

Rules rules_of(const Llvmpipe* lp, mesa_prim mode) {
  const lp_setup_context* setup = lp->setup;
  const u_rect& region = setup->draw_regions[0];
  Rules rules{.multisample = setup->multisample != 0,
              .bottom_edge = setup->bottom_edge_rule != 0,
              .first_provokes = setup->flatshade_first != 0,
              .scissored = setup->scissor_test != 0,
              .position_offset = offset_in_vertex(lp, 0).value_or(0),
              .centre = setup->pixel_offset,
              .fragment_centre = nir_of(lp->fs)->info.fs.pixel_center_integer ? 0 : 0.5F,
              .region = {region.x0, region.y0, region.x1 + 1, region.y1 + 1}};
  switch (u_reduced_prim(mode)) {
    case MESA_PRIM_POINTS:
      rules.shape = Shape::kPoint;
      rules.points = point_rules(lp);
      break;
    case MESA_PRIM_LINES:
      rules.shape = Shape::kLine;
      rules.lines = line_rules(setup);
      break;
    default: rules.triangles = triangle_rules(setup);
  }
  return rules;
}

// llvmpipe lets a sprite have one more row than the region, which shows unless that row is padding.
bool sprites_overstep(const Llvmpipe* lp, const Rules& rules) {
  return rules.shape == Shape::kPoint && !rules.points.snaps_to_pixels && rules.bottom_edge && !rules.multisample &&
         (rules.region.y1 < lp->setup->fb.height || lp->active_occlusion_queries != 0);
}

DepthTest depth_test_of(const lp_setup_context* setup) {
  const lp_fragment_shader_variant_key& key = setup->fs.current.variant->key;
  if (!key.depth.enabled) return {};
  const lp_jit_viewport& viewport = setup->viewports[0];
  return {.rules = {.format = depth_stencil_layout(key.zsbuf_format).value_or(DepthStencilLayout{}).depth,
                    .greater_wins = (key.depth.func & PIPE_FUNC_GREATER) != 0,
                    .writes = key.depth.writemask != 0},
          .equal_passes = (key.depth.func & PIPE_FUNC_EQUAL) != 0,
          .least = key.depth_clamp ? saturate(viewport.min_depth) : 0,
          .most = key.depth_clamp ? saturate(viewport.max_depth) : 1};
}

bool is_long(const lp_fragment_shader* shader) {
  constexpr unsigned kMostValuesOfAShortOne = 64;
  const auto* nir = nir_of(shader);
  return !BITSET_IS_EMPTY(nir->info.textures_used) ||
         nir_shader_get_entrypoint(nir)->ssa_alloc > kMostValuesOfAShortOne;
}

// A tile that is drawn again would read what its first attempt has written.
bool reads_its_own_colors(const lp_setup_context* setup) {
  const std::span textures(setup->fs.current_tex, setup->fs.current_tex_num);
  return setup->fb.cbufs[0] && std::ranges::find(textures, setup->fb.cbufs[0]->texture) != textures.end();
}

bool writes_every_sample(const lp_setup_context* setup) {
  const unsigned all = setup->multisample ? BITFIELD_MASK(kSamples) : 1;
  return (setup->fs.current.jit_context.sample_mask & all) == all;
}

}  // namespace

bool read_draw_state(Llvmpipe* lp, size_t primitives, DrawState& state) {
  lp_setup_context* setup = lp->setup;
  if (!has_only_a_vertex_shader(lp) || !rounds_to_nearest() || !lp_setup_update_state(setup, true)) return false;
  const size_t inputs = setup->setup.variant->key.num_inputs;
  lp_fragment_shader_variant* variant = setup->fs.current.variant;
  if (!variant || !draws_into_the_first_view(setup) || setup->stipple.enabled || inputs > kMostInputs ||
      setup->pixel_offset == 0 || (setup->multisample && setup->scene->fb_max_samples != kSamples) ||
      lp->draw->extra_shader_outputs.num != (primitive_id_output(lp->draw) ? 1 : 0)) {
    return false;
  }

  state = {.rules = rules_of(lp, lp->draw->pt.prim),
           .has_long_shader = is_long(variant->shader),
           .input_count = static_cast<uint8_t>(inputs)};
  if (state.rules.region.empty() || sprites_overstep(lp, state.rules)) return false;
  for (size_t i = 0; i < inputs; ++i) {
    if (!read_input(lp, state.rules.shape, i, state.input_array[i])) return false;
  }
  if (writes_every_sample(setup) && !reads_its_own_colors(setup)) state.packing = packing_for(lp, variant, primitives);
  consider_gathering(lp, variant);
  state.reads_facing = state.rules.shape == Shape::kTriangle &&
                       (variant->key.stencil[1].enabled ||
                        BITSET_TEST(nir_of(lp->fs)->info.system_values_read, SYSTEM_VALUE_FRONT_FACE));
  if (!state.is_packed()) return true;
  state.depth = depth_test_of(setup);
  state.may_discard = variant->packed->key.occlusion_count;
  state.blends = variant->key.blend.rt[0].blend_enable;
  return true;
}

}  // namespace rasterpos::mesh
