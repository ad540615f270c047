// One batch of quads on the Gallium pipe, which is left as it was found.
#pragma once

#include <span>

#include "fragments/quad_shaders.h"
#include "position/vec4.h"

namespace rasterpos {

inline constexpr unsigned kMostQuads = 256;

struct QuadDraw {
  void* vertex_shader;
  const QuadFragmentStage& fragment;
  pipe_sampler_view* atlas;
  // Four to a quad, counter-clockwise in GL's window coordinates.
  const Vec4* vertices;
  // For each quad, the samples that it covers.
  std::span<const unsigned> samples;
};

void draw_quads(gl_context* ctx, const QuadDraw& draw);

}  // namespace rasterpos
