// Relies on the arguments that the draw module's LLVM middle end gives the vertex function, which writes nothing but
// its outputs.
#include "module/large_draws/chunk_builder.h"

#include <algorithm>

#include "module/large_draws/costs.h"

namespace rasterpos::mesh {
namespace {

// The vertex function writes whole vectors. One from the shader cache may have wider ones than this process would make.
size_t with_spare_lanes(size_t vertices) { return align(static_cast<unsigned>(vertices), LP_MAX_VECTOR_WIDTH / 32); }

// Repeats the last primitive, for the lanes after it.
void pad(VertexRef* end, size_t vertices) {
  for (size_t i = 0; i < kMostLanes * vertices; ++i) end[i] = (end - vertices)[i];
}

// Calls visit(tile, first, count) for each tile of each series of primitives that have the same tiles.
template <class Visit>
void for_each_series(std::span<const TileBox> boxes, Rect tiles, Visit visit) {
  for (size_t first = 0, end = 1; first < boxes.size(); first = end++) {
    const TileBox box = boxes[first];
    while (end < boxes.size() && std::bit_cast<uint32_t>(boxes[end]) == std::bit_cast<uint32_t>(box)) ++end;
    int row = (box.y0 - tiles.y0) * tiles.width() - tiles.x0;
    if (box.x0 == box.x1 && box.y0 == box.y1) [[likely]] {
      visit(row + box.x0, first, end - first);
      continue;
    }
    for (int y = box.y0; y <= box.y1; ++y, row += tiles.width()) {
      for (int x = box.x0; x <= box.x1; ++x) visit(row + x, first, end - first);
    }
  }
}

}  // namespace

// Replaces each index by its position in shaded_, and returns how many are there.
size_t ChunkBuilder::number_vertices(std::span<uint32_t> indices) {
  uint32_t count = 0;
  for (uint32_t& index : indices) {
    uint16_t& position = positions_[index % positions_.size()];
    shaded_[count] = index;
    // The table is never cleared, so what it says must be checked.
    const uint32_t guess = std::min<uint32_t>(position, count);
    const uint32_t found = shaded_[guess] == index ? guess : count;
    position = static_cast<uint16_t>(found);
    index = found;
    count += found == count;
  }
  return count;
}

bool ChunkBuilder::shade(const Chunk& chunk) {
  const draw_context* draw = lp_->draw;
  const auto& user = draw->pt.user;
  const std::span indices(vertices_.data(), chunk.indices);
  IndexRange range;
  size_t done = 0;
  for (const Segment& segment : chunk.segments) {
    const bool is_indexed = user.eltSize != 0;
    kernels_.read_indices(
        is_indexed ? static_cast<const char*>(user.elts) + size_t{segment.start} * user.eltSize : nullptr,
        static_cast<int>(user.eltSize), is_indexed ? segment.index_bias : segment.start,
        indices.subspan(done, segment.count), range);
    done += segment.count;
  }

  // A mesh uses each vertex several times, so a range that is not much shorter than its indices has gaps.
  const bool shades_range = range.last - range.first < (user.eltSize != 0 ? indices.size() / 3 : indices.size());
  const size_t count = shades_range ? range.last - range.first + 1 : number_vertices(indices);
  const draw_llvm_variant* variant = draw_pt_llvm_variant(draw->pt.middle.llvm, &vertex_bytes_);
  const std::optional<uint32_t> offset = memory_.take(with_spare_lanes(count) * vertex_bytes_);
  if (!offset) return false;
  DRAW_RUN_VS(has_clipped_vertices_, variant, &draw->llvm->vs_jit_context,
              &draw->llvm->jit_resources[PIPE_SHADER_VERTEX],
              reinterpret_cast<vertex_header*>(memory_.base() + *offset), user.vbuffer, count, range.first,
              vertex_bytes_, const_cast<pipe_vertex_buffer*>(draw->pt.vertex_buffer), chunk.instance,
              /*vertex_id_offset=*/0, draw->start_instance, shades_range ? nullptr : shaded_.data(),
              /*draw_id=*/0, /*view_id=*/0);
  kernels_.scale_indices(indices, vertex_bytes_, *offset - (shades_range ? range.first * vertex_bytes_ : 0));
  return true;
}

bool ChunkBuilder::has_clipped_vertex(std::span<const VertexRef> segment) const {
  return has_clipped_vertices_ && std::ranges::any_of(segment, [&](VertexRef vertex) {
           return reinterpret_cast<const vertex_header*>(memory_.base() + vertex)->clipmask != 0;
         });
}

// Each primitive gets a provoking vertex of its own, which has its gl_PrimitiveID.
bool ChunkBuilder::give_ids(std::span<VertexRef> primitives, size_t vertices_each, uint32_t id) {
  const std::optional<unsigned> output = primitive_id_output(lp_->draw);
  if (!output) return true;
  std::optional<uint32_t> copy = memory_.take(primitives.size() / vertices_each * vertex_bytes_);
  if (!copy) return false;
  uint8_t* base = memory_.base();
  for (size_t i = lp_->setup->flatshade_first ? 0 : vertices_each - 1; i < primitives.size();
       i += vertices_each, *copy += vertex_bytes_, ++id) {
    std::memcpy(base + *copy, base + std::exchange(primitives[i], *copy), vertex_bytes_);
    std::fill_n(reinterpret_cast<uint32_t*>(base + *copy + sizeof(vertex_header) + *output * sizeof(Vec4)), 4, id);
  }
  return true;
}

// Returns the primitives' vertices, with room for the padding.
std::optional<std::span<VertexRef>> ChunkBuilder::assemble_all(const Chunk& chunk, Shape shape) {
  if (!has_clipped_vertices_ && is_list(lp_->draw->pt.prim) && !primitive_id_output(lp_->draw))
    return std::span(vertices_.data(), chunk.indices);
  const std::span room(primitives_.data(), kRoomForPrimitives * vertices_of(shape));
  VertexRef* next = vertices_.data();
  size_t count = 0;
  for (const Segment& segment : chunk.segments) {
    const std::span vertices(std::exchange(next, next + segment.count), segment.count);
    const bool is_clipped = has_clipped_vertex(vertices);
    const std::span<VertexRef> primitives = assemble(lp_, vertices, is_clipped, segment_.data());
    if (!give_ids(primitives, vertices_of(shape), segment.first_primitive_id)) return std::nullopt;
    if (is_clipped) {
      const std::optional<size_t> left = clipper_.run(shape, primitives, vertex_bytes_, room.subspan(count));
      if (!left) return std::nullopt;
      count += *left;
    } else {
      if (primitives.size() > room.size() - count) return std::nullopt;
      std::ranges::copy(primitives, room.data() + count);
      count += primitives.size();
    }
  }
  return room.first(count);
}

template <size_t kVertices>
bool ChunkBuilder::sort_into_tiles(Chunk& chunk) {
  const Rect& area = chunk.kept.area;
  const Rect tiles{area.x0 >> kTileBits, area.y0 >> kTileBits, ((area.x1 - 1) >> kTileBits) + 1,
                   ((area.y1 - 1) >> kTileBits) + 1};
  const std::span boxes(tiles_.data(), chunk.kept.count);
  const size_t entries = chunk.kept.tiles;
  if (static_cast<size_t>(tiles.pixels()) > kMostTiles || entries > Chunk::kMostIndices) return false;

  const std::span cursors(cursors_.data(), static_cast<size_t>(tiles.pixels()));
  std::ranges::fill(cursors, 0);
  for_each_series(boxes, tiles, [&](int tile, size_t /*first*/, size_t count) { cursors[tile] += count; });
  const auto list_count = cursors.size() - static_cast<size_t>(std::ranges::count(cursors, 0U));
  const size_t list_bytes = list_count * sizeof(TileList);
  const std::optional<uint32_t> offset =
      memory_.take(list_bytes + (entries + kMostLanes) * kVertices * sizeof(VertexRef));
  if (!offset) return false;

  auto* list = reinterpret_cast<TileList*>(memory_.base() + *offset);
  chunk.lists = {list, list_count};
  auto end = static_cast<uint32_t>(*offset + list_bytes);
  uint32_t* cursor = cursors.data();
  for (int y = tiles.y0; y < tiles.y1; ++y) {
    for (int x = tiles.x0; x < tiles.x1; ++x, ++cursor) {
      const uint32_t count = std::exchange(*cursor, end);
      if (count != 0) *list++ = {static_cast<uint8_t>(x), static_cast<uint8_t>(y), static_cast<uint16_t>(count), end};
      end += count * kVertices * sizeof(VertexRef);
    }
  }

  uint8_t* base = memory_.base();
  const VertexRef* kept = kept_.data();
  for_each_series(boxes, tiles, [=](int tile, size_t first, size_t count) {
    constexpr size_t kBytes = kVertices * sizeof(VertexRef);
    uint8_t* to = base + std::exchange(cursors[tile], cursors[tile] + count * kBytes);
    count == 1 ? std::memcpy(to, kept + first * kVertices, kBytes)
               : std::memcpy(to, kept + first * kVertices, count * kBytes);
  });
  pad(reinterpret_cast<VertexRef*>(base + end), kVertices);
  return true;
}

// Whether the first primitive that was kept has one depth, as half of a marker has.
bool ChunkBuilder::starts_level(const Rules& rules) const {
  const auto depth_of = [&](VertexRef vertex) {
    return reinterpret_cast<const float*>(memory_.base() + (vertex & ~kFacesBack) + rules.position_offset)[2];
  };
  return std::ranges::all_of(std::span(kept_).first(vertices_of(rules.shape)),
                             [&](VertexRef vertex) { return depth_of(vertex) == depth_of(kept_[0]); });
}

void ChunkBuilder::build(const DrawState& draw, Chunk& chunk) {
  const Rules& rules = draw.rules;
  assert(chunk.indices <= Chunk::kMostIndices && chunk.primitives <= Chunk::kMostPrimitives);
  chunk.takes_the_long_way = true;
  const std::optional<std::span<VertexRef>> vertices = shade(chunk) ? assemble_all(chunk, rules.shape) : std::nullopt;
  if (!vertices) return;
  if (!vertices->empty()) {
    const size_t each = vertices_of(rules.shape);
    pad(std::to_address(vertices->end()), each);
    const std::optional<Kept> kept =
        kernels_.keep({rules, memory_.base(), vertices->data(), vertices->size() / each}, kept_.data(), tiles_.data());
    if (!kept || !are_small(draw, *kept, kept->count != 0 && starts_level(rules))) return;
    chunk.kept = *kept;
    const auto sort = each == 1   ? &ChunkBuilder::sort_into_tiles<1>
                      : each == 2 ? &ChunkBuilder::sort_into_tiles<2>
                                  : &ChunkBuilder::sort_into_tiles<3>;
    if (kept->count != 0 && !(this->*sort)(chunk)) return;
  }
  chunk.takes_the_long_way = false;
}

}  // namespace rasterpos::mesh
