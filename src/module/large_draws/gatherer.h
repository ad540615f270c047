// Draws the fragments of small primitives in their order, but together. Their pixels are copied out of the buffers into
// whole blocks, which a fragment variant tests, shades and blends, and are then copied back.
#pragma once

#include "module/large_draws/tile_job.h"

namespace rasterpos::mesh {

// Where a block, row by row, has the pixel that the function shades in this place, quad by quad.
constexpr size_t pixel_of(size_t lane) { return (lane & ~size_t{6}) | (lane & 2) << 1 | (lane & 4) >> 1; }

class Gatherer {
 public:
  // Null until the draw's variant for this is ready.
  static const lp_fragment_shader_variant* variant_for(const DrawState& draw);

  // All that is taken until finish() belongs to this draw.
  void begin(lp_rasterizer_task* task, const TileJob& job, const Tile& tile, const DrawState& draw,
             PackedScratch& scratch);
  void take(uint32_t primitive, std::span<const Block> blocks);
  void finish();

 private:
  static constexpr size_t kBlocksAcross = kTileSize / 4;
  static constexpr size_t kLargestPixel = 4 * sizeof(float);

  struct Buffer {
    // Null if the variant does not use it.
    uint8_t* tile;
    size_t stride;
    size_t pixel_bytes;
  };

  void copy_pixels(size_t buffer, bool is_back);

  lp_rasterizer_task* task_;
  const TileJob* job_;
  const Tile* tile_;
  const DrawState* draw_;
  PackedScratch* scratch_;
  // The position follows the shader's own, for the depth test.
  std::array<Input, kMostInputs> inputs_;
  size_t input_count_;
  // The depth buffer is the last.
  std::array<Buffer, PIPE_MAX_COLOR_BUFS + 1> buffers_;

  // No pixel is among these twice.
  size_t count_ = 0;
  std::array<uint32_t, kPackedBatch> primitives_;
  std::array<uint32_t, kPackedBatch> places_;
  std::array<uint16_t, kBlocksAcross * kBlocksAcross> is_taken_{};
  alignas(64) std::array<std::array<uint8_t, kPackedBatch * kLargestPixel>, PIPE_MAX_COLOR_BUFS + 1> pixels_{};
};

}  // namespace rasterpos::mesh
