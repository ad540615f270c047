// Takes a chunk of a draw from indices to lists of primitives, one for each tile. Each thread has its own.
#pragma once

#include "module/large_draws/clipper.h"
#include "module/large_draws/draw_state.h"
#include "module/large_draws/topology.h"

namespace rasterpos::mesh {

struct Segment {
  uint32_t start;
  uint32_t count;
  int32_t index_bias;
  uint32_t first_primitive_id;
};

struct TileList {
  uint8_t x, y;
  uint16_t count;
  // Where its VertexRefs are.
  uint32_t offset;
};

struct Chunk {
  static constexpr size_t kMostPrimitives = 8192;
  static constexpr size_t kMostIndices = 3 * kMostPrimitives;

  // Consecutive ones, of one instance.
  std::span<const Segment> segments;
  uint32_t instance = 0;
  uint32_t indices = 0;
  uint32_t primitives = 0;

  // What the builder makes of them. It leaves large primitives to llvmpipe, and whatever it has no room for.
  bool takes_the_long_way = false;
  std::span<const TileList> lists{};
  Kept kept{};
};

class ChunkBuilder {
 public:
  ChunkBuilder(const Llvmpipe* lp, const Kernels& kernels, VertexMemory& memory)
      : lp_(lp), kernels_(kernels), memory_(memory), clipper_(lp->draw, memory) {}

  [[nodiscard]] bool is_complete() const { return clipper_.is_complete(); }

  // For the draw that the draw module has prepared.
  void build(const DrawState& draw, Chunk& chunk);

 private:
  // Clipping makes more.
  static constexpr size_t kRoomForPrimitives = 3 * Chunk::kMostPrimitives / 2;
  static constexpr size_t kMostTiles = 1 << 14;

  bool shade(const Chunk& chunk);
  size_t number_vertices(std::span<uint32_t> indices);
  bool give_ids(std::span<VertexRef> primitives, size_t vertices_each, uint32_t id);
  [[nodiscard]] bool has_clipped_vertex(std::span<const VertexRef> segment) const;
  std::optional<std::span<VertexRef>> assemble_all(const Chunk& chunk, Shape shape);
  [[nodiscard]] bool starts_level(const Rules& rules) const;
  template <size_t kVertices>
  bool sort_into_tiles(Chunk& chunk);

  const Llvmpipe* lp_;
  const Kernels& kernels_;
  VertexMemory& memory_;
  Clipper clipper_;
  unsigned vertex_bytes_ = 0;
  bool has_clipped_vertices_ = false;

  // Indices at first, and then VertexRefs.
  std::array<uint32_t, Chunk::kMostIndices + 3 * kMostLanes> vertices_;
  // The indices that are shaded, and by an index's low bits, where it may be among them.
  std::array<uint32_t, Chunk::kMostIndices + 1> shaded_;
  std::array<uint16_t, 1 << 15> positions_{};
  std::array<VertexRef, 3 * kLinearSegment> segment_;
  std::array<VertexRef, 3 * (kRoomForPrimitives + kMostLanes)> primitives_;
  std::array<VertexRef, 3 * (kRoomForPrimitives + kMostLanes)> kept_;
  std::array<TileBox, kRoomForPrimitives + kMostLanes> tiles_;
  std::array<uint32_t, kMostTiles> cursors_;
};

}  // namespace rasterpos::mesh
