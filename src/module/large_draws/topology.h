// How llvmpipe cuts a range of vertices into segments, and a segment into primitives. Both show in the pixels: a
// segment with a clipped vertex takes other code than one without, which culls and splits quads in its own way.
#pragma once

#include <optional>

#include "kernels/meshes/primitives.h"
#include "module/llvmpipe/internals.h"

namespace rasterpos::mesh {

// The most vertices in a segment.
inline constexpr unsigned kIndexedSegment = 1024;
inline constexpr unsigned kLinearSegment = 4096;

// Where the draw module adds gl_PrimitiveID to a vertex's outputs, if the fragment shader reads it.
inline std::optional<unsigned> primitive_id_output(const draw_context* draw) {
  const auto& extra = draw->extra_shader_outputs;
  return extra.num != 0 && extra.semantic_name[0] == TGSI_SEMANTIC_PRIMID ? std::optional(extra.slot[0]) : std::nullopt;
}

// Whether the functions below know the range that the draw module is about to run.
bool has_known_topology(const draw_context* draw, unsigned start, unsigned count);

// Calls visit(start, count) for each segment of a range.
template <class Visit>
void for_each_segment(const draw_context* draw, unsigned start, unsigned count, Visit visit) {
  unsigned first = 0;
  unsigned step = 0;
  draw_pt_split_prim(draw->pt.prim, &first, &step);
  // A strip's segments have an even number of triangles, as these are even.
  const unsigned most = draw_pt_trim_count(draw->pt.user.eltSize != 0 ? kIndexedSegment : kLinearSegment, first, step);
  const unsigned advance = most - (first - step);
  for (; count > most; start += advance, count -= advance) visit(start, most);
  visit(start, count);
}

// Whether each primitive has vertices of its own.
inline bool is_list(mesa_prim mode) {
  return mode == MESA_PRIM_POINTS || mode == MESA_PRIM_LINES || mode == MESA_PRIM_TRIANGLES;
}

// Writes the vertices of each of the segment's primitives. It may return the segment itself instead.
std::span<VertexRef> assemble(const Llvmpipe* lp, std::span<VertexRef> segment, bool is_clipped, VertexRef* to);

}  // namespace rasterpos::mesh
