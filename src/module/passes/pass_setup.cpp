// Relies on how do_triangle_ccw() finds a triangle's box, and on what lp_setup_whole_tile() may drop from a bin.
#include "module/passes/pass_setup.h"

#include <algorithm>
#include <type_traits>

#include "module/llvmpipe/variant_keys.h"
#include "module/passes/pass_state.h"
#include "module/passes/pass_tile.h"
#include "rasterpos/shortcuts.h"
#include "support/float_traps.h"
#include "support/rounding.h"
#include "support/stats.h"

namespace rasterpos::pass {
namespace {

// What each step takes, in pixels that the shader could shade meanwhile. It is taken once that many have gone by.
constexpr int64_t kPixelsForTriangle = 256;
constexpr int64_t kPixelsForReading = 64 << 10;
constexpr int64_t kPixelsForCompiling = 4 << 20;

bool is_worth(int64_t cost, int64_t pixels) { return pixels >= cost || rasterpos_switches.all_shaders_hot; }

// What is known of one variant, which frees it.
struct PassAnalysis {
  FragmentOps ops;
  int64_t pixels_unread = 0;
  int64_t pixels_unmapped = 0;
  bool has_read = false;
  // The next two hold as long as these do.
  Assumptions assumptions{};
  std::optional<Recolouring> recolouring{};
  std::optional<TexelMap> map{};
};
static_assert(std::is_trivially_destructible_v<PassAnalysis>);

PassAnalysis* analysis_of(lp_fragment_shader_variant* variant) {
  if (variant->pass) return static_cast<PassAnalysis*>(variant->pass);
  const std::optional<FragmentOps> ops = operations_of(variant->key);
  const shader_info& info = nir_of(variant->shader)->info;
  variant->is_no_pass =
      !ops || variant->key.nr_sampler_views == 0 || info.writes_memory || info.fs.early_fragment_tests;
  if (variant->is_no_pass) return nullptr;
  variant->pass = allocate(sizeof(PassAnalysis));
  return variant->pass ? new (variant->pass) PassAnalysis{.ops = ops.value_or(FragmentOps{})} : nullptr;
}

// Of the pixels whose centres lie among the vertices, inside the scissor.
Rect box_of(const lp_setup_context* setup, const int32_t* x, const int32_t* y) {
  const int rule = setup->bottom_edge_rule != 0 ? 1 : 0;
  const auto first_pixel = [](int32_t edge) { return (edge + FIXED_ONE - 1) >> FIXED_ORDER; };
  const auto [left, right] = std::minmax({x[0], x[1], x[2]});
  const auto [top, bottom] = std::minmax({y[0], y[1], y[2]});
  const u_rect& region = setup->draw_regions[0];
  return intersect({first_pixel(left), first_pixel(top + rule), first_pixel(right), first_pixel(bottom + rule)},
                   {region.x0, region.y0, region.x1 + 1, region.y1 + 1});
}

bool is_level(const lp_rast_shader_inputs* inputs, bool tests_depth) {
  const auto has_slope = [&](int channel) {
    return GET_DADX(inputs)[0][channel] != 0 || GET_DADY(inputs)[0][channel] != 0;
  };
  return !has_slope(3) && (!tests_depth || !has_slope(2));
}

class Passes : public lp_setup_passes {
 public:
  Passes(Llvmpipe* lp, InstructionSet set) : lp_setup_passes{}, lp_(lp), writers_(writers_for(set)) {
    take = [](lp_setup_passes* self, lp_rast_triangle* triangle, const int32_t* x, const int32_t* y, bool* binned) {
      return static_cast<Passes*>(self)->take_triangle(triangle, x, y, *binned);
    };
    destroy = [](lp_setup_passes* self) {
      auto* passes = static_cast<Passes*>(self);
      std::destroy_at(passes);
      std::free(passes);
    };
  }

 private:
  bool take_triangle(lp_rast_triangle* triangle, const int32_t* x, const int32_t* y, bool& binned) {
    lp_setup_context* setup = lp_->setup;
    const Rect box = box_of(setup, x, y);
    // The shader is asked about a block of that size.
    if (!is_worth(kPixelsForTriangle, box.pixels()) || box.width() < 4 || box.height() < 4) return false;
    const MaskedTraps masked;
    PassAnalysis* known = analysis_of(setup->fs.current.variant);
    if (!known || !is_level(&triangle->inputs, known->ops.depth_format != DepthFormat::kNone) ||
        setup->stipple.active || !sets_up_plain_primitives(setup) || !rounds_to_nearest()) {
      return false;
    }

    const Facts facts(setup, &triangle->inputs);
    const Recolouring* recolouring = read(*known, facts, box);
    if (!recolouring || is_drawn_into(recolouring->lookup.texture)) return false;
    const std::optional<Placement> placement = place(facts, recolouring->lookup, box);
    if (!placement) return false;
    if (!known->map) {
      const lp_fragment_shader_variant* unblended = unblended_variant(*known, box);
      if (unblended) known->map = map_texels(facts, unblended, *recolouring, *placement, box);
      if (unblended && !known->map) known->recolouring.reset();
    }
    if (!known->map) return false;

    const Command* command = store(facts, triangle, known->ops, recolouring->lookup, *known->map, *placement, box);
    binned = command && bin(*command);
    triangle->inputs.disable = !binned;
    if (binned) counters_.count(Counter::kPassTriangles);
    return true;
  }

  static const Recolouring* read(PassAnalysis& known, const Facts& facts, const Rect& box) {
    if (!known.has_read || !known.assumptions.hold(facts)) {
      known.pixels_unread += box.pixels();
      if (!is_worth(kPixelsForReading, known.pixels_unread)) return nullptr;
      known.pixels_unread = 0;
      known.has_read = true;
      known.recolouring = read_shader(facts, known.assumptions);
      known.map.reset();
    }
    return known.recolouring ? &*known.recolouring : nullptr;
  }

  [[nodiscard]] bool is_drawn_into(unsigned texture) const {
    return lp_->setup->fs.current_tex[texture] == lp_->setup->fb.cbufs[0]->texture;
  }

  const lp_fragment_shader_variant* unblended_variant(PassAnalysis& known, const Rect& box) {
    lp_fragment_shader_variant* variant = lp_->setup->fs.current.variant;
    if (variant->opaque) return variant;
    known.pixels_unmapped += box.pixels();
    if (!variant->unblended && is_worth(kPixelsForCompiling, known.pixels_unmapped)) {
      if (const auto key = storing_key(variant))
        variant->unblended = llvmpipe_create_helper_variant(lp_, variant, key.get());
    }
    return variant->unblended;
  }

  // Null if the scene is full.
  template <class T>
  const T* in_scene(const T& value) {
    void* memory = lp_scene_alloc_aligned(lp_->setup->scene, align64(sizeof value, 16), 16);
    return memory ? new (memory) T(value) : nullptr;
  }

  const Command* store(const Facts& facts, const lp_rast_triangle* triangle, FragmentOps ops, const Lookup& lookup,
                       const TexelMap& map, const Placement& placement, const Rect& box) {
    if (map.least_alpha != 0) {
      ops.alpha_test = Compare::kGreaterEqual;
      ops.alpha_reference = map.least_alpha;
    }
    // The first channel of the position holds the polygon offset.
    const float* position = GET_A0(&triangle->inputs)[0];
    const lp_jit_texture& texture = facts.state().jit_resources.textures[lookup.texture];
    const Command command{
        .writers = &writers_,
        .triangle = triangle,
        .fragments = {ops, box, encode_depth(position[2] + position[0], ops.depth_format)},
        .texels = texels_under(facts, lookup, placement, box),
        .sample_stride =
            lookup.has_samples ? static_cast<ptrdiff_t>(texture.mip_offsets[LP_JIT_TEXTURE_SAMPLE_STRIDE]) : 0,
        .swizzle = map.swizzle,
        .tables = map.needs_tables ? in_scene(map.tables) : nullptr};
    return command.tables || !map.needs_tables ? in_scene(command) : nullptr;
  }

  // False if the scene is full.
  bool bin(const Command& command) {
    lp_setup_context* setup = lp_->setup;
    lp_scene* scene = setup->scene;
    const bool hides_all_before =
        command.fragments.ops.only_store() && !scene->fb.zsbuf && scene->fb_max_layer == 0 && !scene->had_queries;
    lp_rast_cmd_arg argument;
    argument.callback = {draw_tile, &command};
    const Rect& box = command.fragments.area;
    const Rect whole{0, 0, scene->fb.width, scene->fb.height};
    return for_each_piece(
        {box.x0 & -TILE_SIZE, box.y0 & -TILE_SIZE, box.x1, box.y1}, TILE_SIZE, TILE_SIZE, [&](const Rect& piece) {
          const Rect area = intersect(piece, box);
          const Cover cover = cover_of(command.triangle, area);
          if (cover == Cover::kNone) return true;
          const int x = piece.x0 >> TILE_ORDER;
          const int y = piece.y0 >> TILE_ORDER;
          if (hides_all_before && cover == Cover::kAll &&
              area == clip_box(piece.x0, piece.y0, TILE_SIZE, TILE_SIZE, whole))
            lp_scene_bin_reset(scene, x, y);
          return lp_scene_bin_cmd_with_state(scene, x, y, setup->fs.stored, LP_RAST_OP_CALLBACK, argument);
        });
  }

  Llvmpipe* lp_;
  const Writers& writers_;
  Counters counters_;
};

}  // namespace
}  // namespace rasterpos::pass

void rasterpos::take_passes(const gl_context* ctx, InstructionSet set) {
  Llvmpipe* lp = llvmpipe_of(ctx);
  if (void* memory = allocate(sizeof(pass::Passes))) lp->setup->passes = new (memory) pass::Passes(lp, set);
}
