// Draws the jobs that one of the rasterizer's threads gets.
#pragma once

#include "module/large_draws/costs.h"
#include "module/large_draws/gatherer.h"

namespace rasterpos::mesh {

class TileWorker {
 public:
  void run(lp_rasterizer_task* task, const TileJob& job);

 private:
  void draw_in_order();
  void draw_one_by_one(const Run& run);
  // With the runs of the same draw that follow. Returns the next.
  const Run* draw_gathered(const Run* run);
  // False if a visible fragment turned out to be discarded or translucent. Then only colours have changed, and only of
  // samples that will get the same again.
  bool draw_what_is_visible();
  bool shade(const DrawState& draw, const Rect& area, const Winners& winners);
  bool shade_batch(const DrawState& draw, bool faces_back, size_t first, size_t count);
  void store_colors(std::span<const uint32_t> places);
  [[nodiscard]] Primitives primitives_of(const Run& run) const;

  lp_rasterizer_task* task_;
  const TileJob* job_;
  Tile tile_;
  // From settling depths first, where fragments can be discarded or translucent.
  BackOff back_off_;

  BlockScratch blocks_;
  Gatherer gatherer_;
  Visibility visibility_;
  Spots spots_;
  PackedScratch packed_;
  alignas(64) std::array<uint32_t, kPackedBatch> colors_;
};

}  // namespace rasterpos::mesh
