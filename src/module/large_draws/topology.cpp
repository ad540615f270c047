// Relies on vsplit, on the draw module's decomposition, and on that of lp_setup_draw_elements() and _arrays().
#include "module/large_draws/topology.h"

namespace rasterpos::mesh {
namespace {

// The segment's first vertex.
constexpr int kHub = -1;

// One or two primitives, which repeat after `step` vertices.
struct Pattern {
  size_t step;
  size_t primitives;
  std::array<std::array<int, 3>, 2> vertices;
};

Pattern pattern_of(const Llvmpipe* lp, bool is_clipped) {
  const draw_context* draw = lp->draw;
  switch (draw->pt.prim) {
    case MESA_PRIM_TRIANGLE_STRIP:
      return lp->setup->flatshade_first ? Pattern{2, 2, {{{0, 1, 2}, {1, 3, 2}}}}
                                        : Pattern{2, 2, {{{0, 1, 2}, {2, 1, 3}}}};
    case MESA_PRIM_TRIANGLE_FAN: return {1, 1, {{{kHub, 1, 2}}}};
    case MESA_PRIM_POLYGON: return {1, 1, {{{1, 2, kHub}}}};
    case MESA_PRIM_QUADS:
      return is_clipped || draw->pt.user.eltSize != 0 || lp->setup->setup.variant->key.uses_constant_interp
                 ? Pattern{4, 2, {{{0, 1, 3}, {1, 2, 3}}}}
                 : Pattern{4, 2, {{{0, 1, 2}, {0, 2, 3}}}};
    case MESA_PRIM_QUAD_STRIP:
      return is_clipped ? Pattern{2, 2, {{{2, 0, 3}, {0, 1, 3}}}} : Pattern{2, 2, {{{0, 1, 3}, {2, 0, 3}}}};
    default: return {1, 1, {{{0, 1}}}};
  }
}

// With known and close bounds, a short range is one segment, and vertices that it does not use count as clipped.
bool is_shaded_by_its_bounds(const draw_context* draw, unsigned count) {
  return draw->pt.user.eltSize != 0 && count <= kLinearSegment &&
         draw->pt.user.max_index - draw->pt.user.min_index < count;
}

}  // namespace

bool has_known_topology(const draw_context* draw, unsigned start, unsigned count) {
  const pipe_rasterizer_state* rasterizer = draw->rasterizer;
  if (draw->pt.user.eltSize != 0 && uint64_t{start} + count > draw->pt.user.eltMax) return false;
  const bool ignores_segments = rasterizer->cull_face == PIPE_FACE_NONE && draw->pt.prim != MESA_PRIM_QUAD_STRIP;
  const bool has_known_segments = ignores_segments || !is_shaded_by_its_bounds(draw, count);
  // An id would be for several triangles.
  const bool has_plain_polygons = has_known_segments && !rasterizer->flatshade_first && !primitive_id_output(draw);
  switch (draw->pt.prim) {
    case MESA_PRIM_POINTS:
    case MESA_PRIM_LINES:
    case MESA_PRIM_LINE_STRIP: return true;
    case MESA_PRIM_LINE_LOOP: return count < kIndexedSegment;
    case MESA_PRIM_TRIANGLES:
    case MESA_PRIM_TRIANGLE_STRIP: return has_known_segments;
    case MESA_PRIM_QUADS:
    case MESA_PRIM_QUAD_STRIP: return has_plain_polygons;
    case MESA_PRIM_TRIANGLE_FAN:
    case MESA_PRIM_POLYGON: return has_plain_polygons && count <= kIndexedSegment;
    default: return false;
  }
}

std::span<VertexRef> assemble(const Llvmpipe* lp, std::span<VertexRef> segment, bool is_clipped, VertexRef* to) {
  const mesa_prim mode = lp->draw->pt.prim;
  if (is_list(mode)) return segment;
  const Pattern pattern = pattern_of(lp, is_clipped);
  const size_t vertices = u_reduced_prim(mode) == MESA_PRIM_LINES ? 2 : 3;
  VertexRef* end = to;
  size_t left = u_reduced_prims_for_vertices(mode, static_cast<int>(segment.size()));
  for (size_t first = 0; left != 0; first += pattern.step) {
    for (size_t primitive = 0; primitive < pattern.primitives && left != 0; ++primitive, --left) {
      for (const int vertex : std::span(pattern.vertices[primitive]).first(vertices)) {
        // A loop ends where it began.
        *end++ = segment[vertex == kHub || first + vertex == segment.size() ? 0 : first + vertex];
      }
    }
  }
  return {to, end};
}

}  // namespace rasterpos::mesh
