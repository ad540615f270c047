// glRasterPos and glWindowPos (14.7): shade, clip, commit.
#include "kernels/position/clip.h"
#include "kernels/position/viewport.h"
#include "module/calls/module.h"
#include "module/gallium/color_index.h"

extern "C" {
#include "main/viewport.h"
}

namespace rasterpos {
namespace {

GLenum error_for_vertex(const gl_context* ctx) {
  if (ctx->DrawBuffer->_Status != GL_FRAMEBUFFER_COMPLETE) return GL_INVALID_FRAMEBUFFER_OPERATION;
  const gl_pipeline_object* shaders = ctx->_Shader;
  const bool bad_vertex_program = ctx->VertexProgram.Enabled && ctx->VertexProgram._UsesTnlProgram;
  const bool bad_fragment_program = ctx->FragmentProgram.Enabled && !shaders->CurrentProgram[MESA_SHADER_FRAGMENT] &&
                                    !_mesa_arb_fragment_program_enabled(ctx);
  const bool bad_pipeline = !ctx->DrawPixValid && shaders->Name != 0 && !shaders->Validated;
  return bad_vertex_program || bad_fragment_program || bad_pipeline ? GL_INVALID_OPERATION : GL_NO_ERROR;
}

// Null if memory ran out.
const VertexOutputs* shade(Module& module, const Vec4& position) {
  const bool fixed_function = module.ctx->VertexProgram._UsesTnlProgram;
  Decline reason = fixed_function ? module.fixed_function.examine() : Decline::kVertexShader;
  if (!rasterpos_takes(RASTERPOS_MATRIX_POSITION)) reason = Decline::kNoFast;
  if (!module.counters.declined(reason)) return &module.fixed_function.shortcut(position);

  module.counters.count(Counter::kPositionsDrawn);
  return fixed_function ? module.fixed_function.draw(position) : module.user_shader.draw(position);
}

[[gnu::noinline]] Containment locate_near_edge(const gl_context* ctx, const Vec4& position, const Vec4& clip) {
  const ViewVolume volume{.clips_near = !ctx->Transform.DepthClampNear,
                          .clips_far = !ctx->Transform.DepthClampFar,
                          .depth_zero_to_one = ctx->Transform.ClipDepthMode == GL_ZERO_TO_ONE};
  const bool uses_matrices = ctx->VertexProgram._UsesTnlProgram ||
                             (ctx->VertexProgram._Current->Parameters->StateFlags & _NEW_PROJECTION) != 0;
  const Vec4 own_size{std::fabs(clip[0]), std::fabs(clip[1]), std::fabs(clip[2]), std::fabs(clip[3])};
  return locate(clip, uses_matrices ? term_magnitudes(ctx->_ModelProjectMatrix.m, position) : own_size, volume);
}

bool inside_user_clipping(const gl_context* ctx, const VertexOutputs& outputs, const Vec4& eye) {
  const GLbitfield enabled = ctx->Transform.ClipPlanesEnabled;
  if (outputs.clip_distances + outputs.cull_distances != 0) {
    std::array<float, 8> distances{};
    if (outputs.distances[0]) store(load(outputs.distances[0]), distances.data());
    if (outputs.distances[1]) store(load(outputs.distances[1]), &distances[4]);
    if (!inside_distances({distances.data() + outputs.clip_distances, outputs.cull_distances}, ~0U)) return false;
    if (outputs.clip_distances != 0) return inside_distances({distances.data(), outputs.clip_distances}, enabled);
  }
  if (enabled == 0) return true;

  const auto* planes = ctx->Transform.EyeUserPlane;
  if (ctx->_Shader->CurrentProgram[MESA_SHADER_VERTEX]) {
    return inside_planes(load(outputs.clip_vertex ? outputs.clip_vertex : outputs.position), planes, enabled);
  }
  const bool planes_apply = ctx->VertexProgram._UsesTnlProgram || ctx->VertexProgram._Current->arb.IsPositionInvariant;
  return !planes_apply || inside_planes(eye, planes, enabled);
}

DepthRange depth_range(const gl_context* ctx) { return {ctx->ViewportArray[0].Near, ctx->ViewportArray[0].Far}; }

Viewport viewport(gl_context* ctx) {
  Viewport result{.depth = depth_range(ctx), .fused = llvm_fuses()};
  _mesa_get_viewport_xform(ctx, 0, result.scale.data(), result.translate.data());
  return result;
}

Rect viewport_rect(const gl_context* ctx) {
  const gl_viewport_attrib& view = ctx->ViewportArray[0];
  const auto pixel = [](float edge) { return static_cast<int>(std::lround(edge)); };
  return {pixel(view.X), pixel(view.Y), pixel(view.X + view.Width), pixel(view.Y + view.Height)};
}

// The query gives the true distance, but a label must fade as a point at its position does (16.4).
struct Distance {
  float queried;
  float fogged;
};

[[gnu::always_inline]] inline Distance distance_of(const gl_context* ctx, const VertexOutputs& outputs,
                                                   const Vec4& eye) {
  if (outputs.fog) return {*outputs.fog, *outputs.fog};
  if (ctx->Fog.FogCoordinateSource == GL_FOG_COORDINATE) {
    const float coordinate = ctx->Current.Attrib[VERT_ATTRIB_FOG][0];
    return {coordinate, coordinate};
  }
  const float radial = eye_distance(eye);
  if (ctx->Fog.FogDistanceMode == GL_EYE_RADIAL_NV) return {radial, radial};
  return {radial, ctx->Fog.FogDistanceMode == GL_EYE_PLANE ? eye[2] : std::fabs(eye[2])};
}

// What the vertex stage did not write is the current value.
[[gnu::always_inline]] inline void commit(Module& module, const Vec4& window, const Vec4& eye,
                                          const VertexOutputs& outputs) {
  gl_context* ctx = module.ctx;
  gl_current_attrib& current = ctx->Current;
  const auto value = [&](const float* output, unsigned attribute) {
    return load(output ? output : current.Attrib[attribute]);
  };
  const auto color = [&](const float* output, unsigned attribute) {
    return ctx->Light._ClampVertexColor ? saturate(value(output, attribute)) : value(output, attribute);
  };

  current.RasterPosValid = GL_TRUE;
  // One by one, as they were just stored: a wider load would wait for them.
  for (int i = 0; i < 4; ++i) current.RasterPos[i] = window[i];
  const Distance distance = distance_of(ctx, outputs, eye);
  current.RasterDistance = distance.queried;
  current.RasterFogCoord = distance.fogged;
  if (ctx->IndexMode) {
    current.RasterIndex = value(outputs.color, VERT_ATTRIB_COLOR_INDEX)[0];
  } else {
    store(color(outputs.color, VERT_ATTRIB_COLOR0), current.RasterColor);
    store(color(outputs.secondary_color, VERT_ATTRIB_COLOR1), current.RasterSecondaryColor);
  }
  for (unsigned unit = 0; unit < MAX_TEXTURE_COORD_UNITS; ++unit) {
    store(value(outputs.texcoords[unit], VERT_ATTRIB_TEX(unit)), current.RasterTexCoords[unit]);
  }

  if (module.label.is_open() && module.label_ink != Ink::of(ctx)) module.close_label();
  module.crop.reset();
  module.text_scale.start_over();
  if (ctx->RenderMode == GL_SELECT) _mesa_update_hitflag(ctx, window[2]);
}

void begin_position(Module& module) {
  gl_context* ctx = module.ctx;
  assert(!_mesa_inside_begin_end(ctx) && "the dispatch table there has only the error");
  // The fragment function reads all of the raster state, and only as the label ends.
  if (module.label_declined != Decline::kNone || module.crop) module.close_label();
  module.flush_vertices_for_material();
  // Other stored vertices may stay so: they neither read nor write the raster state.
  FLUSH_CURRENT(ctx, 0);
  update_derived_state(ctx);
  ctx->PopAttribState |= GL_CURRENT_BIT;
  module.counters.count(Counter::kPositions);
}

void clip_away(Module& module) {
  module.close_label();
  module.ctx->Current.RasterPosValid = GL_FALSE;
  module.counters.count(Counter::kPositionsClipped);
}

// kBeside only for a position that --keep-edge-labels keeps.
[[gnu::always_inline]] inline Containment clip_to_view(const Module& module, const Vec4& position, const Vec4& clip) {
  const gl_context* ctx = module.ctx;
  // For most points no rounding error could change the answer.
  if (is_well_inside(clip, ctx->Transform.ClipDepthMode == GL_ZERO_TO_ONE)) return Containment::kInside;
  if (sides_passed(clip) != 0 && !ctx->Transform.RasterPositionUnclipped && !module.options.keep_edge_labels)
    return Containment::kOutside;

  const Containment containment = locate_near_edge(ctx, position, clip);
  if (containment != Containment::kBeside) return containment;
  if (ctx->Transform.RasterPositionUnclipped) return Containment::kInside;
  // Picking narrows the view to a few pixels, and would hit every label that was kept.
  return module.options.keep_edge_labels && ctx->RenderMode == GL_RENDER ? containment : Containment::kOutside;
}

void set_raster_position(Module& module, const Vec4& position) {
  gl_context* ctx = module.ctx;
  begin_position(module);
  if (const GLenum error = error_for_vertex(ctx); error != GL_NO_ERROR) {
    _mesa_error(ctx, error, "glRasterPos");
    return;
  }

  // Under fixed function the position is one matrix product, and what is clipped needs no colour.
  const bool clips_first = ctx->VertexProgram._UsesTnlProgram && rasterpos_takes(RASTERPOS_EARLY_CLIP);
  Vec4 clip{};
  Containment containment = Containment::kOutside;
  if (clips_first) {
    clip = transform(ctx->_ModelProjectMatrix.m, position);
    containment = clip_to_view(module, position, clip);
    if (containment == Containment::kOutside) return clip_away(module);
  }

  const VertexOutputs* outputs = shade(module, position);
  if (!outputs) {
    _mesa_error(ctx, GL_OUT_OF_MEMORY, "glRasterPos");
    return;
  }
  if (!clips_first && outputs->position) {
    clip = load(outputs->position);
    containment = clip_to_view(module, position, clip);
  }
  const Vec4 eye = transform(ctx->ModelviewMatrixStack.Top->m, position);
  if (containment == Containment::kOutside || !inside_user_clipping(ctx, *outputs, eye)) return clip_away(module);

  const bool is_cropped = containment == Containment::kBeside;
  if (is_cropped || ctx->IndexMode) module.close_label();
  commit(module, to_window(clip, viewport(ctx)), eye, *outputs);
  if (ctx->VertexProgram._UsesTnlProgram && ctx->Light.Enabled && !outputs->secondary_color) {
    // Lighting in a single colour (12.2.1).
    store({0, 0, 0, 1}, ctx->Current.RasterSecondaryColor);
  }
  if (ctx->IndexMode) ctx->Current.RasterIndex = masked_index(ctx->Current.RasterIndex);
  if (is_cropped) module.crop = viewport_rect(ctx);
}

}  // namespace
}  // namespace rasterpos

using namespace rasterpos;

void rasterpos_raster_pos(rasterpos_context* module, float x, float y, float z, float w) {
  set_raster_position(*module, {x, y, z, w});
}

void rasterpos_window_pos(rasterpos_context* module, float x, float y, float z, float w) {
  static constexpr VertexOutputs kCurrentValues;
  begin_position(*module);
  commit(*module, {x, y, depth_range(module->ctx).map(z), w}, /*eye=*/{0, 0, 0, 1}, kCurrentValues);
}
