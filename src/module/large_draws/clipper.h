// The draw module's stages that clip and cull, for one thread. They only read the context.
#pragma once

#include "kernels/meshes/primitives.h"
#include "module/large_draws/vertex_memory.h"
#include "module/llvmpipe/internals.h"

namespace rasterpos::mesh {

class Clipper : draw_stage {
 public:
  Clipper(draw_context* context, VertexMemory& memory);
  ~Clipper();
  Clipper(const Clipper&) = delete;
  Clipper& operator=(const Clipper&) = delete;

  [[nodiscard]] bool is_complete() const { return clip_ && cull_; }

  // Writes what is left of the primitives to `kept`, and returns the number of its vertices. New ones go into the
  // memory. Nothing if either has no room.
  std::optional<size_t> run(Shape shape, std::span<const VertexRef> primitives, size_t vertex_bytes,
                            std::span<VertexRef> kept);

 private:
  template <size_t kVertices>
  void run_shape(std::span<const VertexRef> primitives);
  template <size_t kVertices>
  static void collect(draw_stage* self, prim_header* primitive);
  void append(VertexRef vertex);

  VertexMemory& memory_;
  draw_stage* clip_;
  draw_stage* cull_;
  size_t vertex_bytes_ = 0;
  std::span<VertexRef> kept_;
  size_t count_ = 0;
  bool is_out_of_room_ = false;
};

}  // namespace rasterpos::mesh
