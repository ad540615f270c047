// The vector code of large draws. It gives each sample the coverage, depth and inputs that llvmpipe gives it.
#pragma once

#include <optional>
#include <utility>

#include "kernels/meshes/primitives.h"
#include "kernels/pixels/depth_stencil.h"

namespace rasterpos::mesh {

// Both ends are included.
struct IndexRange {
  uint32_t first = UINT32_MAX;
  uint32_t last = 0;
};

// The tiles that a primitive can touch. Both ends are included.
struct TileBox {
  uint8_t x0, y0, x1, y1;
};

struct Kept {
  size_t count = 0;
  // The sum of their boxes' tiles, which is exact up to millions.
  size_t tiles = 0;
  // Around them all.
  Rect area;
  // The sum of their boxes' pixels.
  float pixels = 0;
};

// As llvmpipe's fragment function takes it: 16 bits of coverage for each sample, and a corner in the tile.
struct Block {
  uint64_t mask;
  uint32_t x, y;
};

// Gets a primitive's blocks, and its planes: all values at the origin, then all slopes in x, then all in y. Each of the
// three starts with the position, whose x is the polygon offset.
struct BlockShader {
  void (*shade)(void* data, const Vec4* planes, bool faces_back, std::span<Block> blocks);
  void* data;
};

// Gets a primitive's blocks, and the primitive as a winner.
struct BlockTaker {
  void (*take)(void* data, uint32_t primitive, std::span<const Block> blocks);
  void* data;
};

struct BlockScratch {
  // llvmpipe's fragment function loads them as aligned vectors.
  alignas(16) std::array<std::array<Vec4, 3 * (1 + kMostInputs)>, kMostLanes> planes;
  std::array<Block, kTilePixels / 16 + 1> blocks;
};

// What all the primitives share that are tested against one copy of a tile's depths.
struct DepthRules {
  // kNone passes everything.
  DepthFormat format = DepthFormat::kNone;
  bool greater_wins = false;
  bool writes = false;
  bool operator==(const DepthRules&) const = default;
};

struct DepthTest {
  DepthRules rules;
  bool equal_passes = false;
  float least = 0;
  float most = 1;
  bool operator==(const DepthTest&) const = default;
};

// A winner is where a primitive's VertexRefs are, with kFacesBack.
inline constexpr uint32_t kNoWinner = UINT32_MAX;

// Those from `first` to `last`, which is included, that have the given face.
struct Winners {
  uint32_t first;
  uint32_t last;
  std::optional<bool> face_back;
};

// For each sample of a tile: its depth, such that less wins, and the last primitive that passed there.
struct Visibility {
  // A vector that starts in a row may reach past the tile.
  static constexpr int kRowPixels = kTileSize + kMostLanes;
  template <class T>
  using Cells = std::array<T, size_t{kRowPixels} * kTileSize * kSamples>;

  // A pixel's samples follow each other.
  static constexpr int cell(int x, int y, int samples) { return (y * kRowPixels + x) * samples; }

  alignas(64) Cells<int32_t> depths;
  alignas(64) Cells<uint32_t> winners;
};

// A tile, and the part of its buffers that is worked on.
struct Tile {
  int x = 0;
  int y = 0;
  // From the tile's corner, and whole blocks of 4x2 pixels where depths are copied.
  Rect area;
  bool multisample = false;
  // At the tile's corner.
  Surface depths;
  ptrdiff_t depth_plane = 0;
};

// A place is a pixel of the tile in its low 12 bits, x first, and has a bit for each sample from this one up.
inline constexpr int kPlaceSampleShift = 16;

// Pixels that the fragment function shades together. Their inputs are floats [input][channel][pixel].
inline constexpr size_t kPackedPixels = 16;
// The most that are interpolated at once.
inline constexpr size_t kPackedBatch = 8 * kPackedPixels;

struct PackedScratch {
  // For each primitive of a batch.
  using Values = std::array<float, kPackedBatch + kMostLanes>;
  using Plane = std::array<Values, 3>;

  alignas(64) std::array<float, kPackedBatch * 4 * kMostInputs> inputs;
  alignas(64) Plane reciprocal_w;
  std::array<std::array<Plane, 4>, kMostInputs> planes;
};

// A pixel, or the four of a quad, for each primitive that won a sample there.
struct Spots {
  using Each = std::array<uint32_t, size_t{kTilePixels} * kSamples * 4 + kPackedPixels>;
  Each winners;
  Each places;
};

struct Kernels {
  // Whether a product and a sum are rounded once. That must be as in the code that LLVM makes.
  bool fuses;

  // Widens indices and adds the bias. Without `from` they count up from the bias.
  void (*read_indices)(const void* from, int index_bytes, uint32_t bias, std::span<uint32_t> to, IndexRange& range);
  // Each becomes itself times the stride, plus the offset.
  void (*scale_indices)(std::span<uint32_t> indices, uint32_t stride, uint32_t offset);
  // Drops the primitives that are culled or have no sample in their box, and turns triangles counter-clockwise. Nothing
  // if one is too large for the kernels below.
  std::optional<Kept> (*keep)(const Primitives& primitives, VertexRef* kept, TileBox* tiles);

  // From here on each primitive has been kept for the tile.
  void (*rasterize)(const Primitives& primitives, std::span<const Input> inputs, const Tile& tile,
                    BlockScratch& scratch, const BlockShader& shader);
  // For pixels of one sample.
  void (*list_blocks)(const Primitives& primitives, const Tile& tile, BlockScratch& scratch, const BlockTaker& taker);

  void (*load_depths)(const DepthRules& rules, const Tile& tile, Visibility& visibility);
  // Returns the part of the tile in which the primitives can have won.
  Rect (*test_depths)(const Primitives& primitives, const DepthTest& test, const Tile& tile, Visibility& visibility);
  void (*store_depths)(const DepthRules& rules, const Tile& tile, const Visibility& visibility);
  // Each looks in the tile's area, and returns the number of spots.
  size_t (*find_pixels)(const Tile& tile, const Visibility& visibility, const Winners& winners, Spots& spots);
  size_t (*find_quads)(const Tile& tile, const Visibility& visibility, const Winners& winners, Spots& spots);
  // The primitives' refs are winners. Each has one place, and they fill whole packed blocks.
  void (*interpolate)(const Primitives& primitives, std::span<const Input> inputs, const Tile& tile,
                      const uint32_t* places, PackedScratch& scratch);
};

const Kernels& kernels_for(InstructionSet set);

}  // namespace rasterpos::mesh
