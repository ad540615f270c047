// Makes of each primitive, in turn, what llvmpipe's fragment function takes: planes and covered blocks. Included once
// for each instruction set.
#if defined(RASTERPOS_IN_ORDER_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef RASTERPOS_IN_ORDER_INL_H
#undef RASTERPOS_IN_ORDER_INL_H
#else
#define RASTERPOS_IN_ORDER_INL_H
#endif

#include "kernels/meshes/planes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace rasterpos::mesh::HWY_NAMESPACE {

template <Shape kShape>
HWY_INLINE void store_planes(const Lanes<kShape>& lanes, std::span<const Input> inputs, BlockScratch& scratch) {
  const Planes<kShape> planes(lanes);
  const size_t slots = 1 + inputs.size();
  const auto store = [&](size_t slot, const std::array<Plane, 4>& value) HWY_ATTR {
    const auto part = [&](size_t index, Floats Plane::* member) HWY_ATTR {
      scatter({value[0].*member, value[1].*member, value[2].*member, value[3].*member},
              [&](size_t lane) HWY_ATTR { return scratch.planes[lane][index * slots + slot].data(); });
    };
    part(0, &Plane::origin);
    part(1, &Plane::right);
    part(2, &Plane::down);
  };
  store(0, {level(planes.polygon_offset()), level(floats(0)), planes.depth(), planes.reciprocal_w()});
  for (size_t i = 0; i < inputs.size(); ++i) {
    if (inputs[i].interpolation == Interpolation::kUnused || inputs[i].interpolation == Interpolation::kPosition)
      continue;
    std::array<Plane, 4> value;
    planes.for_channels(inputs[i], 0xf, [&](size_t channel, const Plane& plane) HWY_ATTR { value[channel] = plane; });
    store(1 + i, value);
  }
}

inline constexpr uint64_t kEverySample = 0x0001000100010001;

// The pixels of the block at x and y that are in the area.
HWY_INLINE uint64_t pixels_within(const Rect& area, int x, int y) {
  const auto between = [](int begin, int end, int bits_each) {
    return (1U << (bits_each * std::clamp(end, 0, 4))) - (1U << (bits_each * std::clamp(begin, 0, 4)));
  };
  return (between(area.x0 - x, area.x1 - x, 1) * 0x1111 & between(area.y0 - y, area.y1 - y, 4)) * kEverySample;
}

// Returns the end of the blocks.
template <size_t kEdges, int kSampleCount>
HWY_INLINE Block* cover(const Edges<kEdges, kSampleCount>& edges, size_t lane, Block* end) {
  constexpr size_t kParts = 16 / kLanes;
  constexpr int kGridBits = grid_bits(kSampleCount);
  std::array<std::array<Ints, kEdges>, kParts> in_block;
  for (size_t part = 0; part < kParts; ++part) {
    const Ints pixel = counting_from(part * kLanes);
    for (size_t i = 0; i < kEdges; ++i) {
      in_block[part][i] = hn::ShiftLeft<kGridBits>(pixel & ints(3)) * ints(edges.right[i][lane]) +
                          hn::ShiftLeft<kGridBits>(hn::ShiftRight<2>(pixel)) * ints(edges.down[i][lane]);
    }
  }
  const auto outside = [&](int x, int y) HWY_ATTR {
    std::array<Ints, kEdges> corner;
    for (size_t i = 0; i < kEdges; ++i)
      corner[i] = ints(edges.values[i][lane] + x * edges.right[i][lane] + y * edges.down[i][lane]);
    uint64_t bits = 0;
    for (size_t part = 0; part < kParts; ++part) {
      Ints signs = corner[0] + in_block[part][0];
      for (size_t i = 1; i < kEdges; ++i) signs |= corner[i] + in_block[part][i];
      bits |= bits_of(signs < ints(0)) << (part * kLanes);
    }
    return bits;
  };
  for (int x = 0; x <= edges.last_column[lane]; x += 4) {
    const auto [first, last] = edges.rows(lane, x, 4);
    for (int y = first & -4; y <= last; y += 4) {
      uint64_t mask = 0;
      for (int sample = 0; sample < kSampleCount; ++sample) {
        const auto [right, down] = sample_offset<kSampleCount>(sample);
        mask |= (outside((x << kGridBits) + right, (y << kGridBits) + down) ^ 0xffff) << (16 * sample);
      }
      *end = {kSampleCount == 1 ? mask * kEverySample : mask, static_cast<uint32_t>(edges.x0[lane] + x),
              static_cast<uint32_t>(edges.y0[lane] + y)};
      end += mask != 0;
    }
  }
  return end;
}

// Returns the new end.
HWY_INLINE Block* cut(const Rect& area, Block* begin, Block* end) {
  for (Block& block : std::span(begin, end))
    block.mask &= pixels_within(area, static_cast<int>(block.x), static_cast<int>(block.y));
  return std::remove_if(begin, end, [](const Block& block) { return block.mask == 0; });
}

// Calls begin(lanes) for each vector of primitives, and then take(lanes, index, blocks) for those that cover a sample.
template <Shape kShape, int kSampleCount, class Begin, class Take>
HWY_INLINE void for_each_covering(const Primitives& primitives, const Tile& tile, BlockScratch& scratch, Begin begin,
                                  Take take) {
  constexpr Rect kWholeTile{0, 0, kTileSize, kTileSize};
  const Rect& region = primitives.rules.region;
  const Rect area =
      intersect(kWholeTile, {region.x0 - tile.x, region.y0 - tile.y, region.x1 - tile.x, region.y1 - tile.y});
  for (size_t first = 0; first < primitives.count; first += kLanes) {
    const Lanes<kShape> lanes(primitives, first);
    prefetch_after<kShape>(primitives, first);
    const Edges<kShape == Shape::kTriangle ? 3 : 4, kSampleCount> edges(primitives.rules, outline_of(lanes), tile, 4);
    begin(lanes);
    for (size_t lane = 0; lane < std::min(kLanes, primitives.count - first); ++lane) {
      Block* blocks = scratch.blocks.data();
      Block* end = cover(edges, lane, blocks);
      if (area != kWholeTile) end = cut(area, blocks, end);
      if (blocks != end) take(lanes, first + lane, std::span(blocks, end));
    }
  }
}

template <Shape kShape, int kSampleCount>
HWY_NOINLINE void rasterize_shape(const Primitives& primitives, std::span<const Input> inputs, const Tile& tile,
                                  BlockScratch& scratch, const BlockShader& shader) {
  for_each_covering<kShape, kSampleCount>(
      primitives, tile, scratch, [&](const Lanes<kShape>& lanes) HWY_ATTR { store_planes(lanes, inputs, scratch); },
      [&](const Lanes<kShape>& lanes, size_t index, std::span<Block> blocks) HWY_ATTR {
        shader.shade(shader.data, scratch.planes[index % kLanes].data(), lanes.faces_back(index % kLanes), blocks);
      });
}

template <Shape kShape>
HWY_NOINLINE void list_blocks_of(const Primitives& primitives, const Tile& tile, BlockScratch& scratch,
                                 const BlockTaker& taker) {
  for_each_covering<kShape, 1>(
      primitives, tile, scratch, [](const Lanes<kShape>& /*lanes*/) {},
      [&](const Lanes<kShape>& /*lanes*/, size_t index, std::span<Block> blocks) {
        const VertexRef* refs = primitives.refs + index * vertices_of(kShape);
        const auto place = static_cast<uint32_t>(reinterpret_cast<const uint8_t*>(refs) - primitives.vertices);
        taker.take(taker.data, place + (refs[0] & kFacesBack), blocks);
      });
}

}  // namespace rasterpos::mesh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
