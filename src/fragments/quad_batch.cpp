#include "fragments/quad_batch.h"

namespace rasterpos {
namespace {

constexpr size_t kMostSceneBytes = size_t{4} << 20;
constexpr size_t kSceneBytesPerQuad = 1024;
constexpr size_t kSceneBytesPerBatch = 2 * sizeof(lp_rast_state);

// Mesa flushes neither for a change to a buffer's contents nor for one to the material.
bool inputs_can_change_unannounced(const gl_program* program) {
  constexpr uint64_t kBuffers = ST_NEW_FS_UBOS | ST_NEW_FS_SSBOS | ST_NEW_FS_ATOMICS | ST_NEW_FS_IMAGES;
  if ((program->affected_states & kBuffers) != 0 || (program->Parameters->StateFlags & _NEW_MATERIAL) != 0) return true;
  return program->shader_program && std::ranges::any_of(program->TexturesUsed, [](unsigned targets) {
           return (targets & (1U << TEXTURE_BUFFER_INDEX)) != 0;
         });
}

}  // namespace

bool QuadBatch::add(TexelKind kind, const PlacedImage& image, const Target& target, unsigned samples) {
  const bool added = for_each_piece(image.placement.covered(target.bounds), Atlas::kPieceWidth, Atlas::kPieceHeight,
                                    [&](const Rect& piece) { return add_piece(kind, image, target, piece, samples); });
  if (!can_wait_) flush();
  return added;
}

bool QuadBatch::add_piece(TexelKind kind, const PlacedImage& image, const Target& target, const Rect& piece,
                          unsigned samples) {
  if (kind != kind_ || quads_ == kMostQuads) flush();
  if (!atlas(kind).create_once(ctx_->pipe, kind)) return false;

  auto texels = scene_bytes_ < kMostSceneBytes ? atlas(kind).claim(piece.width(), piece.height()) : std::nullopt;
  if (!texels) {
    wait_for_llvmpipe();
    texels = atlas(kind).claim(piece.width(), piece.height());
  }
  if (!texels || (!fragment_.program && !open(kind))) return false;

  resample(image, piece, atlas(kind).texels().from(texels->x0, texels->y0, image.converter.texel_bytes()));
  append(target, piece, *texels, samples);
  return true;
}

void QuadBatch::wait_for_llvmpipe() {
  flush();
  llvmpipe_finish(ctx_->pipe, __func__);
  for (Atlas& each : atlases_) each.clear();
  scene_bytes_ = 0;
}

bool QuadBatch::open(TexelKind kind) {
  if (!storage_) storage_.reset(static_cast<Storage*>(allocate(sizeof(Storage))));
  if (!storage_) return false;

  FLUSH_CURRENT(ctx_, 0);
  if (ctx_->NewState != 0) _mesa_update_state(ctx_);
  // draw_quads() uploads the constants, and no other stage's are needed.
  st_validate_state(ctx_->st, ST_PIPELINE_META_STATE_MASK & ~ST_NEW_CONSTANTS);

  auto stage = shaders_.fragment_stage(kind);
  if (!stage) return false;
  if (!shaders_.vertex_shader(stage->texcoords)) {
    _mesa_reference_program(ctx_, &stage->program, nullptr);
    return false;
  }
  fragment_ = *stage;
  kind_ = kind;
  can_wait_ = !inputs_can_change_unannounced(stage->program);
  scene_bytes_ += kSceneBytesPerBatch;
  ctx_->Driver.NeedFlush |= FLUSH_STORED_VERTICES;
  return true;
}

void QuadBatch::append(const Target& target, const Rect& piece, const Rect& texels, unsigned samples) {
  const gl_current_attrib& raster = ctx_->Current;
  const pipe_resource* texture = atlas(kind_).view()->texture;
  const unsigned attributes = kQuadTexcoords + fragment_.texcoords;
  Vec4* vertex = &storage_->attributes[size_t{quads_} * 4 * attributes];

  for (const auto& [right, top] : {std::pair{false, false}, {true, false}, {true, true}, {false, true}}) {
    const int y = top ? piece.y1 : piece.y0;
    vertex[kQuadPosition] = {static_cast<float>(right ? piece.x1 : piece.x0),
                             static_cast<float>(target.top_row_first ? target.whole.y1 - y : y), raster.RasterPos[2],
                             1};
    vertex[kQuadTexel] = {static_cast<float>(right ? texels.x1 : texels.x0) / static_cast<float>(texture->width0),
                          static_cast<float>(top ? texels.y1 : texels.y0) / static_cast<float>(texture->height0), 0, 1};
    vertex[kQuadColor] = load(raster.RasterColor);
    vertex[kQuadSecondaryColor] = load(raster.RasterSecondaryColor);
    vertex[kQuadFog] = {raster.RasterDistance, 0, 0, 1};
    for (unsigned unit = 0; unit < fragment_.texcoords; ++unit)
      vertex[kQuadTexcoords + unit] = load(raster.RasterTexCoords[unit]);
    vertex += attributes;
  }
  storage_->samples[quads_++] = samples;
  scene_bytes_ += kSceneBytesPerQuad;
}

void QuadBatch::draw_and_close() {
  QuadFragmentStage stage = std::exchange(fragment_, {});
  const unsigned quads = std::exchange(quads_, 0);
  draw_quads(ctx_, {.vertex_shader = shaders_.vertex_shader(stage.texcoords),
                    .fragment = stage,
                    .atlas = atlas(kind_).view(),
                    .vertices = storage_->attributes.data(),
                    .samples = {storage_->samples.data(), quads}});
  _mesa_reference_program(ctx_, &stage.program, nullptr);
  counters_.count(Counter::kQuadBatches);
}

}  // namespace rasterpos
