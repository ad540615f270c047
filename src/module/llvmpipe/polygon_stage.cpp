// Relies on draw's slot for the stage, which comes after those that light two sides and that unfill polygons.
#include "module/llvmpipe/polygon_stage.h"

#include "module/llvmpipe/internals.h"

namespace rasterpos {
namespace {

struct MarkingStage : draw_stage {
  float green;
};

void mark_triangle(draw_stage* stage, prim_header* triangle) {
  const int color = draw_find_shader_output(stage->draw, TGSI_SEMANTIC_COLOR, 0);
  prim_header marked = *triangle;
  for (unsigned i = 0; i < 3 && color >= 0; ++i) {
    marked.v[i] = dup_vert(stage, triangle->v[i], i);
    marked.v[i]->data[color][1] = static_cast<MarkingStage*>(stage)->green;
  }
  stage->next->tri(stage->next, &marked);
}

void destroy_stage(draw_stage* stage) {
  draw_free_temp_verts(stage);
  std::free(static_cast<MarkingStage*>(stage));
}

}  // namespace

bool mark_smooth_polygons(const gl_context* ctx, float green) {
  draw_context* draw = llvmpipe_of(ctx)->draw;
  assert(!draw->pipeline.aapoly);
  auto* stage = static_cast<MarkingStage*>(std::calloc(1, sizeof(MarkingStage)));
  if (!stage) return false;
  stage->draw = draw;
  stage->name = "mark smooth polygons";
  stage->green = green;
  stage->point = draw_pipe_passthrough_point;
  stage->line = draw_pipe_passthrough_line;
  stage->tri = mark_triangle;
  stage->flush = [](draw_stage* self, unsigned flags) { self->next->flush(self->next, flags); };
  stage->reset_stipple_counter = [](draw_stage* self) { self->next->reset_stipple_counter(self->next); };
  stage->destroy = destroy_stage;
  if (!draw_alloc_temp_verts(stage, 3)) return destroy_stage(stage), false;
  draw->pipeline.aapoly = stage;
  return true;
}

}  // namespace rasterpos
