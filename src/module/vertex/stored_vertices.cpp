#include "module/vertex/stored_vertices.h"

#include "module/geometry/small_draw.h"

extern "C" {
#include "state_tracker/st_draw.h"
}

namespace rasterpos {

Positions stored_positions(const gl_context* ctx) {
  const auto& stored = ctx->vbo_context.exec.vtx;
  if (stored.attr[VBO_ATTRIB_POS].type != GL_FLOAT) return {};
  const std::span vertices(stored.buffer_map, size_t{stored.vert_count} * stored.vertex_size);
  // The position is the last part of a vertex.
  const std::span from_first = vertices.subspan(stored.vertex_size_no_pos);
  return {.bytes = {reinterpret_cast<const uint8_t*>(from_first.data()), from_first.size_bytes()},
          .stride = stored.vertex_size * sizeof(float),
          .size = stored.attr[VBO_ATTRIB_POS].size};
}

bool draw_stored_vertices(gl_context* ctx) {
  const auto& stored = ctx->vbo_context.exec.vtx;
  // Unfilled polygons have edge flags, whose state follows the bound arrays.
  if (stored.vert_count > kMostSmallVertices || stored.enabled != BITFIELD64_BIT(VBO_ATTRIB_POS) ||
      stored.attr[VBO_ATTRIB_POS].type != GL_FLOAT || ctx->Polygon.FrontMode != GL_FILL ||
      ctx->Polygon.BackMode != GL_FILL) {
    return false;
  }

  _mesa_set_varying_vp_inputs(ctx, VERT_BIT_POS);
  if (ctx->NewState != 0) _mesa_update_state(ctx);
  if (!is_only_transformed(ctx) || ctx->VertexProgram._Current->info.outputs_written != VARYING_BIT_POS) return false;
  st_prepare_draw(ctx, ST_PIPELINE_RENDER_STATE_MASK & ~(ST_NEW_VERTEX_ARRAYS | ST_NEW_VS_CONSTANTS));

  const Positions source = stored_positions(ctx);
  std::array<Vec4, kMostSmallVertices> positions;
  for (unsigned i = 0; i < stored.vert_count; ++i) positions[i] = source[i];
  return draw_small(ctx, {.matrix = ctx->_ModelProjectMatrix.m,
                          .positions = {positions.data(), stored.vert_count},
                          .modes = {stored.mode, stored.prim_count},
                          .ranges = {stored.draw, stored.prim_count}});
}

}  // namespace rasterpos
