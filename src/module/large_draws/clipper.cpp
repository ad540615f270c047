// Relies on those stages keeping all their state in themselves, and on their flush making them read the context anew.
#include "module/large_draws/clipper.h"

namespace rasterpos::mesh {

Clipper::Clipper(draw_context* context, VertexMemory& memory)
    : draw_stage{}, memory_(memory), clip_(draw_clip_stage(context)), cull_(draw_cull_stage(context)) {
  point = collect<1>;
  line = collect<2>;
  tri = collect<3>;
  flush = [](draw_stage* /*self*/, unsigned /*flags*/) {};
  if (!is_complete()) return;
  clip_->next = cull_;
  cull_->next = this;
}

Clipper::~Clipper() {
  if (clip_) clip_->destroy(clip_);
  if (cull_) cull_->destroy(cull_);
}

inline void Clipper::append(VertexRef vertex) {
  if (count_ < kept_.size()) {
    kept_[count_++] = vertex;
  } else {
    is_out_of_room_ = true;
  }
}

template <size_t kVertices>
void Clipper::collect(draw_stage* self, prim_header* primitive) {
  auto* clipper = static_cast<Clipper*>(self);
  const draw_stage* clip = clipper->clip_;
  for (const vertex_header* vertex : std::span(primitive->v, kVertices)) {
    const bool is_new = vertex >= clip->tmp[0] && vertex <= clip->tmp[clip->nr_tmps - 1];
    if (!is_new) {
      clipper->append(static_cast<VertexRef>(reinterpret_cast<const uint8_t*>(vertex) - clipper->memory_.base()));
    } else if (const std::optional<uint32_t> copy = clipper->memory_.take(clipper->vertex_bytes_)) {
      std::memcpy(clipper->memory_.base() + *copy, vertex, clipper->vertex_bytes_);
      clipper->append(*copy);
    } else {
      clipper->is_out_of_room_ = true;
    }
  }
}

template <size_t kVertices>
void Clipper::run_shape(std::span<const VertexRef> primitives) {
  // This stage's float area can have another sign than set-up's.
  const bool culls = kVertices == 3 && clip_->draw->rasterizer->cull_face != PIPE_FACE_NONE;
  for (size_t first = 0; first < primitives.size(); first += kVertices) {
    prim_header primitive{};
    unsigned any_outside = 0;
    unsigned all_outside = ~0U;
    for (size_t i = 0; i < kVertices; ++i) {
      primitive.v[i] = reinterpret_cast<vertex_header*>(memory_.base() + primitives[first + i]);
      any_outside |= primitive.v[i]->clipmask;
      all_outside &= primitive.v[i]->clipmask;
    }
    if (any_outside == 0 && !culls) {
      for (size_t i = 0; i < kVertices; ++i) append(primitives[first + i]);
    } else if (kVertices < 3 || all_outside == 0) {
      (kVertices == 1 ? clip_->point : kVertices == 2 ? clip_->line : clip_->tri)(clip_, &primitive);
    }
  }
}

std::optional<size_t> Clipper::run(Shape shape, std::span<const VertexRef> primitives, size_t vertex_bytes,
                                   std::span<VertexRef> kept) {
  vertex_bytes_ = vertex_bytes;
  kept_ = kept;
  count_ = 0;
  is_out_of_room_ = false;
  clip_->flush(clip_, DRAW_FLUSH_STATE_CHANGE);
  switch (shape) {
    case Shape::kPoint: run_shape<1>(primitives); break;
    case Shape::kLine: run_shape<2>(primitives); break;
    case Shape::kTriangle: run_shape<3>(primitives); break;
  }
  return is_out_of_room_ ? std::nullopt : std::optional(count_);
}

}  // namespace rasterpos::mesh
