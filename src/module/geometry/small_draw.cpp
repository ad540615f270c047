// Relies on what llvmpipe_draw_vbo() and the draw module's LLVM middle end do with vertices that need no clipping, and
// on the order of the operations in generate_viewport().
#include "module/geometry/small_draw.h"

#include <algorithm>

#include "kernels/position/clip.h"
#include "module/llvmpipe/internals.h"

namespace rasterpos {
namespace {

constexpr size_t kVertexBytes = sizeof(vertex_header) + sizeof(Vec4);

// As for each draw: no denormals, and no traps.
class DrawingFloats {
 public:
  DrawingFloats() { util_fpstate_set_denorms_to_zero(saved_); }
  ~DrawingFloats() { util_fpstate_set(saved_); }
  DrawingFloats(const DrawingFloats&) = delete;
  DrawingFloats& operator=(const DrawingFloats&) = delete;

 private:
  unsigned saved_ = util_fpstate_get();
};

// The others need the primitive assembler, or a later shader.
bool is_plain_mode(uint8_t mode) {
  constexpr std::array kPlain{
      MESA_PRIM_POINTS,         MESA_PRIM_LINES,        MESA_PRIM_LINE_LOOP, MESA_PRIM_LINE_STRIP, MESA_PRIM_TRIANGLES,
      MESA_PRIM_TRIANGLE_STRIP, MESA_PRIM_TRIANGLE_FAN, MESA_PRIM_QUADS,     MESA_PRIM_QUAD_STRIP, MESA_PRIM_POLYGON};
  return std::ranges::find(kPlain, mode) != kPlain.end();
}

bool only_positions_matter(const Llvmpipe* lp) {
  const draw_context* draw = lp->draw;
  const pipe_rasterizer_state* rules = draw->rasterizer;
  return lp->vertex_info.num_attribs == 1 && draw->vs.num_vs_outputs == 1 && draw->extra_shader_outputs.num == 0 &&
         !lp->gs && !lp->tes && !draw->clip_user && !draw->bypass_viewport && !rules->line_smooth &&
         !rules->point_smooth && lp->num_so_targets == 0 && lp->active_statistics_queries == 0 &&
         lp->active_primgen_queries == 0 && !lp->render_cond_query && !lp->render_cond_buffer;
}

// LLVM fuses the last two operations if the processor can.
Vec4 to_window(const Vec4& clip, const pipe_viewport_state& viewport, bool fused) {
  const float reciprocal = 1 / clip[3];
  const auto along = [&](int axis) {
    const float value = clip[axis] * reciprocal;
    return fused ? std::fma(value, viewport.scale[axis], viewport.translate[axis])
                 : value * viewport.scale[axis] + viewport.translate[axis];
  };
  return {along(0), along(1), along(2), reciprocal};
}

// For stipples, two-sided colours and polygon offsets among them.
void run_stages(draw_context* draw, mesa_prim mode, std::span<const Vec4> positions) {
  alignas(vertex_header) std::array<char, kMostSmallVertices * kVertexBytes> storage;
  for (size_t i = 0; i < positions.size(); ++i) {
    vertex_header header{};
    header.edgeflag = 1;
    header.vertex_id = UNDEFINED_VERTEX_ID;
    std::memcpy(&storage[i * kVertexBytes], &header, sizeof header);
    std::memcpy(&storage[i * kVertexBytes + sizeof header], &positions[i], sizeof(Vec4));
  }
  auto count = static_cast<unsigned>(positions.size());
  const draw_vertex_info vertices{reinterpret_cast<vertex_header*>(storage.data()), kVertexBytes, kVertexBytes, count};
  draw_prim_info primitive{};
  primitive.linear = true;
  primitive.prim = mode;
  primitive.count = count;
  primitive.primitive_lengths = &count;
  primitive.primitive_count = 1;
  draw_pipeline_run_linear(draw, &vertices, &primitive);
}

void set_up(vbuf_render* setup, mesa_prim mode, std::span<const Vec4> positions) {
  setup->set_primitive(setup, mode);
  setup->set_view_index(setup, 0);
  if (!setup->allocate_vertices(setup, sizeof(Vec4), positions.size())) return;
  std::ranges::copy(positions, static_cast<Vec4*>(setup->map_vertices(setup)));
  setup->draw_arrays(setup, 0, positions.size());
}

}  // namespace

bool draw_small(const gl_context* ctx, const SmallDraw& draw) {
  assert(draw.positions.size() <= kMostSmallVertices && draw.modes.size() == draw.ranges.size());
  Llvmpipe* lp = llvmpipe_of(ctx);
  llvmpipe_update_derived(lp);
  if (!only_positions_matter(lp) || !std::ranges::all_of(draw.modes, is_plain_mode)) return false;

  const DrawingFloats floats;
  const bool fused = llvm_fuses();
  std::array<Vec4, kMostSmallVertices> in_window;
  for (size_t i = 0; i < draw.positions.size(); ++i) {
    const Vec4 clip = transform(draw.matrix, draw.positions[i]);
    if (!is_well_inside(clip, lp->draw->rasterizer->clip_halfz)) return false;
    in_window[i] = to_window(clip, lp->draw->viewports[0], fused);
  }

  for (size_t i = 0; i < draw.modes.size(); ++i) {
    const auto mode = static_cast<mesa_prim>(draw.modes[i]);
    unsigned count = draw.ranges[i].count;
    const bool needs_stages = draw_need_pipeline(lp->draw, lp->draw->rasterizer, mode);
    if (u_trim_pipe_prim(mode, &count)) {
      const std::span<const Vec4> positions(&in_window[draw.ranges[i].start], count);
      needs_stages ? run_stages(lp->draw, mode, positions) : set_up(lp->draw->render, mode, positions);
    }
    if (needs_stages && (i + 1 == draw.modes.size() || draw.modes[i + 1] != mode)) draw_flush(lp->draw);
  }
  return true;
}

}  // namespace rasterpos
