#include "module/vertex/picking.h"

#include "kernels/position/clip.h"
#include "module/llvmpipe/driver.h"
#include "module/vertex/stored_vertices.h"
#include "support/float_traps.h"

extern "C" {
#include "main/arrayobj.h"
}

namespace rasterpos {
namespace {

// A draw that turns out to reach the view is transformed twice. With more vertices that would show.
constexpr unsigned kMostVertices = 256;

template <class Index>
bool all_beyond_one_side(const gl_context* ctx, const Positions& positions, unsigned count, Index index) {
  if (count > kMostVertices || !is_only_transformed(ctx)) return false;
  const MaskedTraps masked;
  unsigned sides = ~0U;
  for (unsigned i = 0; i < count && sides != 0; ++i) {
    const int64_t vertex = index(i);
    sides &= positions.has(vertex) ? sides_passed(transform(ctx->_ModelProjectMatrix.m, positions[vertex])) : 0;
  }
  return sides != 0;
}

// The program vouches for the size of its own arrays.
std::span<const uint8_t> client_memory(const void* start) {
  return {static_cast<const uint8_t*>(start), PTRDIFF_MAX / 2};
}

Positions bound_positions(const gl_context* ctx) {
  const gl_vertex_array_object* arrays = ctx->Array._DrawVAO;
  if ((_mesa_get_enabled_vertex_arrays(ctx) & VERT_BIT_POS) == 0) return {};
  const gl_array_attributes* array = _mesa_draw_array_attrib(arrays, VERT_ATTRIB_POS);
  const gl_vertex_buffer_binding& binding = arrays->BufferBinding[array->BufferBindingIndex];
  if (array->Format.User.Type != GL_FLOAT || binding.InstanceDivisor != 0) return {};

  Positions positions{.bytes = {}, .stride = static_cast<size_t>(binding.Stride), .size = array->Format.User.Size};
  if (!binding.BufferObj) {
    if (array->Ptr) positions.bytes = client_memory(array->Ptr);
  } else {
    const std::span<const uint8_t> bytes = vertex_data_of(binding.BufferObj->buffer);
    positions.bytes = bytes.subspan(std::min<size_t>(bytes.size(), binding.Offset + array->RelativeOffset));
  }
  return positions;
}

}  // namespace

bool misses_the_view(const gl_context* ctx, const pipe_draw_info& info, const pipe_draw_start_count_bias& draw) {
  const Positions positions = bound_positions(ctx);
  if (info.index_size == 0)
    return all_beyond_one_side(ctx, positions, draw.count, [&](unsigned i) { return int64_t{draw.start} + i; });

  const std::span<const uint8_t> indices =
      info.has_user_indices ? client_memory(info.index.user) : vertex_data_of(info.index.resource);
  if (info.primitive_restart || (uint64_t{draw.start} + draw.count) * info.index_size > indices.size()) return false;
  return all_beyond_one_side(ctx, positions, draw.count, [&](unsigned i) {
    uint32_t index = 0;
    std::memcpy(&index, &indices[(size_t{draw.start} + i) * info.index_size], info.index_size);
    return int64_t{index} + draw.index_bias;
  });
}

bool stored_vertices_miss_the_view(const gl_context* ctx) {
  return all_beyond_one_side(ctx, stored_positions(ctx), ctx->vbo_context.exec.vtx.vert_count,
                             [](unsigned i) { return int64_t{i}; });
}

}  // namespace rasterpos
