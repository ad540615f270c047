// Highway compiles this file once for each instruction set.
#define RASTERPOS_WANTS_FMA
#include "kernels/meshes/kernels.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/meshes/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "kernels/meshes/culling-inl.h"
#include "kernels/meshes/in_order-inl.h"
#include "kernels/meshes/interpolation-inl.h"
#include "kernels/meshes/spots-inl.h"
#include "kernels/meshes/visibility-inl.h"

HWY_BEFORE_NAMESPACE();
namespace rasterpos::mesh::HWY_NAMESPACE {
namespace {

// The compiler makes vector code of these loops.
template <class Read>
HWY_INLINE void fill_indices(Read read, std::span<uint32_t> to, IndexRange& range) {
  auto [first, last] = range;
  for (size_t i = 0; i < to.size(); ++i) {
    const uint32_t index = read(i);
    to[i] = index;
    first = std::min(first, index);
    last = std::max(last, index);
  }
  range = {first, last};
}

template <class Index>
HWY_INLINE void widen_indices(const void* from, uint32_t bias, std::span<uint32_t> to, IndexRange& range) {
  const auto read = [&](size_t i) {
    Index index;
    std::memcpy(&index, static_cast<const char*>(from) + i * sizeof index, sizeof index);
    return index + bias;
  };
  fill_indices(read, to, range);
}

void read_indices(const void* from, int index_bytes, uint32_t bias, std::span<uint32_t> to, IndexRange& range) {
  if (!from) return fill_indices([&](size_t i) { return static_cast<uint32_t>(i) + bias; }, to, range);
  if (index_bytes == 1) return widen_indices<uint8_t>(from, bias, to, range);
  index_bytes == 2 ? widen_indices<uint16_t>(from, bias, to, range) : widen_indices<uint32_t>(from, bias, to, range);
}

void scale_indices(std::span<uint32_t> indices, uint32_t stride, uint32_t offset) {
  for (uint32_t& index : indices) index = index * stride + offset;
}

std::optional<Kept> keep(const Primitives& primitives, VertexRef* kept, TileBox* tiles) {
  return with_shape(primitives.rules.shape, [&](auto shape) { return keep_shape<shape()>(primitives, kept, tiles); });
}

void rasterize(const Primitives& primitives, std::span<const Input> inputs, const Tile& tile, BlockScratch& scratch,
               const BlockShader& shader) {
  with_shape(primitives.rules.shape, [&](auto shape) {
    (primitives.rules.multisample ? rasterize_shape<shape(), kSamples>
                                  : rasterize_shape<shape(), 1>)(primitives, inputs, tile, scratch, shader);
  });
}

void list_blocks(const Primitives& primitives, const Tile& tile, BlockScratch& scratch, const BlockTaker& taker) {
  with_shape(primitives.rules.shape, [&](auto shape) { list_blocks_of<shape()>(primitives, tile, scratch, taker); });
}

Rect test_depths(const Primitives& primitives, const DepthTest& test, const Tile& tile, Visibility& visibility) {
  return with_shape(primitives.rules.shape, [&](auto shape) {
    return (tile.multisample ? test_shape<shape(), kSamples> : test_shape<shape(), 1>)(primitives, test, tile,
                                                                                       visibility);
  });
}

void load_depths(const DepthRules& rules, const Tile& tile, Visibility& visibility) {
  (tile.multisample ? load_depths_of<kSamples> : load_depths_of<1>)(rules, tile, visibility);
}

void store_depths(const DepthRules& rules, const Tile& tile, const Visibility& visibility) {
  (tile.multisample ? store_depths_of<kSamples> : store_depths_of<1>)(rules, tile, visibility);
}

size_t find_pixels(const Tile& tile, const Visibility& visibility, const Winners& winners, Spots& spots) {
  return (tile.multisample ? find_pixels_of<kSamples> : find_pixels_of<1>)(tile.area, visibility, WinnerFilter(winners),
                                                                           spots);
}

size_t find_quads(const Tile& tile, const Visibility& visibility, const Winners& winners, Spots& spots) {
  return (tile.multisample ? find_quads_of<kSamples> : find_quads_of<1>)(tile.area, visibility, WinnerFilter(winners),
                                                                         spots);
}

void interpolate(const Primitives& primitives, std::span<const Input> inputs, const Tile& tile, const uint32_t* places,
                 PackedScratch& scratch) {
  with_shape(primitives.rules.shape,
             [&](auto shape) { interpolate_shape<shape()>(primitives, inputs, tile, places, scratch); });
}

[[maybe_unused]] constexpr Kernels kKernels{HWY_NATIVE_FMA != 0, read_indices, scale_indices, keep,
                                            rasterize,           list_blocks,  load_depths,   test_depths,
                                            store_depths,        find_pixels,  find_quads,    interpolate};

}  // namespace
}  // namespace rasterpos::mesh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
const rasterpos::mesh::Kernels& rasterpos::mesh::kernels_for(InstructionSet set) {
  RASTERPOS_RETURN_FOR(set, kKernels);
}
#endif
