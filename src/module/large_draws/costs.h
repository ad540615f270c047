// When each way of drawing is the faster one, by measurement. None of this changes a pixel. The debug flag
// alldrawslarge takes ours wherever it can, in small pieces, so that tests reach it.
#pragma once

#include <algorithm>

#include "module/large_draws/tile_job.h"
#include "rasterpos/shortcuts.h"

namespace rasterpos::mesh {

// With fewer, describing the draw takes longer than llvmpipe's way.
inline bool is_large_draw(size_t primitives) { return primitives >= 32 || rasterpos_switches.all_draws_large; }

inline constexpr size_t kPrimitivesForEachThread = 2048;

inline size_t threads_worth_waking(size_t primitives, size_t chunks) {
  return rasterpos_switches.all_draws_large ? chunks : primitives / kPrimitivesForEachThread;
}

// Neighbouring chunks both shade the vertices between them, so a chunk is as large as leaves each thread a few.
inline size_t primitives_for_each_chunk(size_t primitives, size_t threads) {
  return rasterpos_switches.all_draws_large ? 700 : std::max(primitives / (4 * threads), kPrimitivesForEachThread);
}

// Each thread should get a few chunks between two scenes.
inline size_t vertex_bytes_for_each_scene(size_t threads) {
  return rasterpos_switches.all_draws_large ? 256 << 10 : std::max<size_t>(threads, 16) << 20;
}

// By then llvmpipe's own way would have lost more time than the compiler takes for a packed variant.
inline bool is_worth_compiling(size_t primitives) {
  return primitives >= 200'000 || rasterpos_switches.all_draws_large;
}

// llvmpipe skips the empty blocks of larger primitives faster, and has a way of its own for plain squares.
inline bool are_small(const DrawState& draw, const Kept& kept, bool starts_level) {
  // Each of a square's two triangles has all of it for its box.
  const float most_pixels = draw.rules.shape == Shape::kPoint ? 150 : 75;
  const bool may_be_squares =
      !draw.has_long_shader &&
      (draw.rules.shape == Shape::kPoint ||
       (draw.rules.shape == Shape::kTriangle && (draw.input_count == 0 || (starts_level && !draw.rules.multisample))));
  return rasterpos_switches.all_draws_large ||
         (kept.tiles <= 2 * kept.count + 2 &&
          (!may_be_squares || kept.pixels <= most_pixels * static_cast<float>(kept.count)));
}

// Packing costs for each sample of the area and each visible pixel. It saves idle lanes and hidden fragments.
inline bool is_worth_packing(const TileJob& job, const Tile& tile) {
  const bool has_long_shader = job.first->draw->has_long_shader;
  const auto primitives = static_cast<float>(job.primitives);
  const auto area = static_cast<float>(tile.area.pixels());
  const bool is_dense = primitives * (has_long_shader ? 400 : 100) >= area * (tile.multisample ? 2 : 1);
  const bool saves_shading =
      has_long_shader || tile.multisample || job.pixels <= 64 * primitives || job.pixels >= 8 * area;
  return (is_dense && saves_shading) || rasterpos_switches.all_draws_large;
}

// Gathering costs for each fragment and buffer. It saves the idle lanes of small primitives.
inline bool is_worth_gathering(const TileJob& job, const Run& run) {
  const Shape shape = run.draw->rules.shape;
  const float most_pixels = (run.draw->has_long_shader ? 100.0F : 12.0F) / (shape == Shape::kPoint ? 5 : 1);
  // Lines that meet share pixels, and each such pixel ends a batch.
  return (shape != Shape::kLine && run.count >= 8 && job.pixels <= most_pixels * static_cast<float>(job.primitives)) ||
         rasterpos_switches.all_draws_large;
}

// An attempt that has failed is made less often, until one succeeds.
class BackOff {
 public:
  [[nodiscard]] bool skips() {
    if (skips_left_ == 0 || rasterpos_switches.all_draws_large) return false;
    --skips_left_;
    return true;
  }

  void note(bool has_succeeded) {
    constexpr int kMostSkips = 32;
    skips_left_ = has_succeeded ? 0 : next_skips_;
    next_skips_ = has_succeeded ? 0 : std::min(2 * next_skips_ + 1, kMostSkips);
  }

 private:
  int skips_left_ = 0;
  int next_skips_ = 0;
};

}  // namespace rasterpos::mesh
