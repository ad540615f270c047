#include "fragments/quad_draw.h"

#include <algorithm>

#include "fragments/target.h"

extern "C" {
#include "state_tracker/st_atom_constbuf.h"
}

namespace rasterpos {
namespace {

// Only what applies to fragments is kept: no culling, offset, stipple or polygon mode. Scissoring is already done.
void bind_rasterizer(struct st_context* st) {
  const pipe_rasterizer_state& current = st->state.rasterizer;
  pipe_rasterizer_state rasterizer{};
  rasterizer.half_pixel_center = true;
  // These fragments face the front. Gallium's y grows downwards.
  rasterizer.front_ccw = st->state.fb_orientation == Y_0_TOP;
  rasterizer.clamp_fragment_color = current.clamp_fragment_color;
  rasterizer.multisample = current.multisample;
  rasterizer.force_persample_interp = current.force_persample_interp;
  rasterizer.depth_clamp = current.depth_clamp;
  rasterizer.clip_halfz = current.clip_halfz;
  cso_set_rasterizer(st->cso_context, &rasterizer);

  // The viewport transforms nothing here, but llvmpipe scissors to its area and clamps to its depth range.
  pipe_viewport_state viewport = st->state.viewport[0];
  viewport.scale[0] = viewport.translate[0] = static_cast<float>(st->state.fb_width) / 2;
  viewport.scale[1] = viewport.translate[1] = static_cast<float>(st->state.fb_height) / 2;
  cso_set_viewport(st->cso_context, &viewport);
}

void bind_vertex_stage(cso_context* cso, const QuadDraw& draw) {
  cso_set_vertex_shader_handle(cso, draw.vertex_shader);
  cso_set_tessctrl_shader_handle(cso, nullptr);
  cso_set_tesseval_shader_handle(cso, nullptr);
  cso_set_geometry_shader_handle(cso, nullptr);
  cso_set_stream_outputs(cso, 0, nullptr, nullptr, MESA_PRIM_POINTS);

  cso_velems_state layout{};
  layout.count = kQuadTexcoords + draw.fragment.texcoords;
  for (unsigned i = 0; i < layout.count; ++i) {
    layout.velems[i].src_format = PIPE_FORMAT_R32G32B32A32_FLOAT;
    layout.velems[i].src_offset = i * sizeof(Vec4);
    layout.velems[i].src_stride = layout.count * sizeof(Vec4);
  }
  pipe_vertex_buffer buffer{};
  buffer.is_user_buffer = true;
  buffer.buffer.user = draw.vertices;
  cso_set_vertex_buffers_and_elements(cso, &layout, 1, true, &buffer);
}

void bind_fragment_stage(struct st_context* st, const QuadDraw& draw) {
  cso_set_fragment_shader_handle(st->cso_context, draw.fragment.shader);
  st_upload_constants(st, draw.fragment.program, MESA_SHADER_FRAGMENT);

  pipe_sampler_state nearest{};
  nearest.wrap_s = nearest.wrap_t = nearest.wrap_r = PIPE_TEX_WRAP_CLAMP_TO_EDGE;
  nearest.min_mip_filter = PIPE_TEX_MIPFILTER_NONE;
  cso_single_sampler(st->cso_context, PIPE_SHADER_FRAGMENT, draw.fragment.atlas_sampler, &nearest);
  cso_single_sampler_done(st->cso_context, PIPE_SHADER_FRAGMENT);
  pipe_sampler_view* atlas = draw.atlas;
  st->pipe->set_sampler_views(st->pipe, PIPE_SHADER_FRAGMENT, draw.fragment.atlas_sampler, 1, 0, false, &atlas);
}

void draw_those_covering(cso_context* cso, std::span<const unsigned> samples, unsigned wanted) {
  std::array<uint16_t, size_t{kMostQuads} * 6> indices;
  pipe_draw_start_count_bias range{};
  for (unsigned quad = 0; quad < samples.size(); ++quad) {
    if ((samples[quad] & wanted) == 0) continue;
    for (const unsigned corner : {0, 1, 2, 0, 2, 3}) indices[range.count++] = 4 * quad + corner;
  }
  pipe_draw_info info{};
  info.mode = MESA_PRIM_TRIANGLES;
  info.instance_count = 1;
  info.index_size = sizeof indices[0];
  info.has_user_indices = true;
  info.index.user = indices.data();
  if (range.count != 0) cso_draw_vbo(cso, &info, 0, nullptr, &range, 1);
}

void draw_samples(gl_context* ctx, std::span<const unsigned> samples) {
  Llvmpipe* lp = llvmpipe_of(ctx);
  cso_context* cso = ctx->st->cso_context;
  // Occlusion queries count our fragments, but our triangles are not the program's.
  const Override primitives(lp->active_primgen_queries, 0);
  const Override statistics(lp->active_statistics_queries, 0);
  if (std::ranges::all_of(samples, [](unsigned covered) { return covered == kAllSamples; })) {
    draw_those_covering(cso, samples, kAllSamples);
    return;
  }
  u_foreach_bit(sample, lp->sample_mask & BITFIELD_MASK(ctx->st->state.fb_num_samples)) {
    cso_set_sample_mask(cso, 1U << sample);
    draw_those_covering(cso, samples, 1U << sample);
  }
}

}  // namespace

void draw_quads(gl_context* ctx, const QuadDraw& draw) {
  struct st_context* st = ctx->st;
  cso_save_state(st->cso_context, CSO_BIT_RASTERIZER | CSO_BIT_VIEWPORT | CSO_BIT_FRAGMENT_SAMPLERS |
                                      CSO_BIT_SAMPLE_MASK | CSO_BIT_STREAM_OUTPUTS | CSO_BITS_ALL_SHADERS);
  bind_rasterizer(st);
  bind_vertex_stage(st->cso_context, draw);
  bind_fragment_stage(st, draw);

  draw_samples(ctx, draw.samples);

  st->pipe->set_sampler_views(st->pipe, PIPE_SHADER_FRAGMENT, draw.fragment.atlas_sampler, 0, 1, false, nullptr);
  cso_restore_state(st->cso_context, 0);
  ctx->Array.NewVertexElements = true;
  ctx->NewDriverState |= ST_NEW_VERTEX_ARRAYS | ST_NEW_FS_CONSTANTS;
}

}  // namespace rasterpos
