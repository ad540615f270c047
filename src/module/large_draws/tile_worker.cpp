// Relies on the arguments of llvmpipe's fragment function, and on the order in which it takes a block's pixels.
#include "module/large_draws/tile_worker.h"

#include <algorithm>

#include "module/llvmpipe/tile.h"
#include "support/rounding.h"

namespace rasterpos::mesh {
namespace {

static_assert(sizeof(Block) == sizeof(lp_jit_block) && offsetof(Block, x) == offsetof(lp_jit_block, x));

Tile tile_of(const lp_rasterizer_task* task, const TileJob& job) {
  const Rect tile = tile_area(task, false);
  const Rect area = intersect(job.area, tile);
  return {.x = tile.x0,
          .y = tile.y0,
          .area = {(area.x0 - tile.x0) & -4, (area.y0 - tile.y0) & -2, (area.x1 - tile.x0 + 3) & -4,
                   (area.y1 - tile.y0 + 1) & -2},
          .multisample = job.first->draw->rules.multisample,
          .depths = {task->depth_tile, task->depth_tile ? static_cast<ptrdiff_t>(task->scene->zsbuf.stride) : 0},
          .depth_plane = task->depth_tile ? static_cast<ptrdiff_t>(task->scene->zsbuf.sample_stride) : 0};
}

}  // namespace

Primitives TileWorker::primitives_of(const Run& run) const {
  const uint8_t* vertices = job_->vertices;
  return {run.draw->rules, vertices, reinterpret_cast<const VertexRef*>(vertices + run.offset), run.count};
}

void TileWorker::draw_one_by_one(const Run& run) {
  struct Shading {
    lp_rasterizer_task* task;
    const DrawState* draw;
  } shading{task_, run.draw};
  const auto shade = [](void* data, const Vec4* planes, bool faces_back, std::span<Block> blocks) {
    const auto [task, draw] = *static_cast<const Shading*>(data);
    const size_t slots = 1 + draw->input_count;
    run_fragment_function(task, draw->fragment_state, RAST_EDGE_TEST, !faces_back,
                          {planes, planes + slots, planes + 2 * slots},
                          {reinterpret_cast<const lp_jit_block*>(blocks.data()), blocks.size()});
  };
  job_->kernels->rasterize(primitives_of(run), run.draw->inputs(), tile_, blocks_, {shade, &shading});
}

const Run* TileWorker::draw_gathered(const Run* run) {
  const auto take = [](void* gatherer, uint32_t primitive, std::span<const Block> blocks) {
    static_cast<Gatherer*>(gatherer)->take(primitive, blocks);
  };
  const DrawState* draw = run->draw;
  gatherer_.begin(task_, *job_, tile_, *draw, packed_);
  for (; run && run->draw == draw; run = run->next)
    job_->kernels->list_blocks(primitives_of(*run), tile_, blocks_, {take, &gatherer_});
  gatherer_.finish();
  return run;
}

void TileWorker::draw_in_order() {
  for (const Run* run = job_->first; run;) {
    const bool are_small = is_worth_gathering(*job_, *run);
    if (are_small && Gatherer::variant_for(*run->draw)) {
      run = draw_gathered(run);
      continue;
    }
    if (are_small) __atomic_add_fetch(&run->draw->fragment_state->variant->num_scattered, run->count, __ATOMIC_RELAXED);
    draw_one_by_one(*run);
    run = run->next;
  }
}

// The spots go on to the end of a block.
bool TileWorker::shade_batch(const DrawState& draw, bool faces_back, size_t first, size_t count) {
  const size_t block_count = (count + kPackedPixels - 1) / kPackedPixels;
  const uint32_t* places = &spots_.places[first];
  job_->kernels->interpolate({draw.rules, job_->vertices, &spots_.winners[first], block_count * kPackedPixels},
                             draw.inputs(), tile_, places, packed_);

  const auto is_fragment = [&](size_t pixel) { return places[pixel] >> kPlaceSampleShift != 0; };
  std::array<lp_jit_block, kPackedBatch / kPackedPixels> blocks;
  for (uint32_t block = 0; block < block_count; ++block) blocks[block] = {0xffff, 0, 4 * block};
  uint64_t fragments = block_count * kPackedPixels;
  for (size_t pixel = draw.packing == Packing::kQuads ? 0 : count; pixel < block_count * kPackedPixels; ++pixel) {
    blocks[pixel / kPackedPixels].mask ^= uint64_t{!is_fragment(pixel)} << pixel_of(pixel % kPackedPixels);
    fragments -= !is_fragment(pixel);
  }

  const lp_rast_state* state = draw.fragment_state;
  auto* colors = reinterpret_cast<uint8_t*>(colors_.data());
  const float* inputs = packed_.inputs.data();
  unsigned row_bytes = 4 * sizeof(uint32_t);
  lp_jit_thread_data thread{};
  thread.cache = task_->thread_data.cache;
  LP_RUN_FS(state->variant->packed, RAST_EDGE_TEST, blocks.data(), block_count, &state->jit_context,
            &state->jit_resources, 0, 0, !faces_back, inputs, inputs, inputs, &colors, nullptr, blocks.data(),
            block_count, &thread, &row_bytes, 0, &row_bytes, 0);

  if (draw.may_discard && thread.vis_counter != fragments) return false;
  if (!draw.blends) return true;
  uint32_t all = ~0U;
  for (size_t pixel = 0; pixel < count; ++pixel) all &= is_fragment(pixel) ? colors_[pixel_of(pixel)] : ~0U;
  return all >> 24 == 0xff;
}

// Of whole blocks.
void TileWorker::store_colors(std::span<const uint32_t> places) {
  auto* corner = reinterpret_cast<uint32_t*>(task_->color_tiles[0]);
  const size_t row_words = task_->color_strides[0] / sizeof(uint32_t);
  const size_t plane_words = task_->color_sample_strides[0] / sizeof(uint32_t);
  uint32_t nowhere = 0;
  const auto store = [&](auto samples) {
    for (size_t block = 0; block < places.size(); block += kPackedPixels) {
#pragma GCC unroll 16
      for (size_t lane = 0; lane < kPackedPixels; ++lane) {
        const uint32_t place = places[block + lane];
        const uint32_t color = colors_[block + pixel_of(lane)];
        uint32_t* pixel = corner + place / kTileSize % kTileSize * row_words + place % kTileSize;
        for (size_t sample = 0; sample < samples; ++sample)
          *((place >> (kPlaceSampleShift + sample) & 1) != 0 ? pixel + sample * plane_words : &nowhere) = color;
      }
    }
  };
  tile_.multisample ? store(std::integral_constant<size_t, kSamples>()) : store(std::integral_constant<size_t, 1>());
}

bool TileWorker::shade(const DrawState& draw, const Rect& area, const Winners& winners) {
  const Kernels& kernels = *job_->kernels;
  Tile part = tile_;
  part.area = area;
  const size_t count =
      (draw.packing == Packing::kQuads ? kernels.find_quads : kernels.find_pixels)(part, visibility_, winners, spots_);
  const size_t padded = align(count, kPackedPixels);
  for (size_t spot = count; spot < padded; ++spot) {
    spots_.winners[spot] = spots_.winners[0];
    spots_.places[spot] = spots_.places[0] % kTilePixels;
  }
  for (size_t first = 0; first < count; first += kPackedBatch) {
    if (!shade_batch(draw, winners.face_back.value_or(false), first, std::min(kPackedBatch, count - first)))
      return false;
    store_colors({&spots_.places[first], std::min(kPackedBatch, padded - first)});
  }
  return true;
}

bool TileWorker::draw_what_is_visible() {
  const Kernels& kernels = *job_->kernels;
  const DrawState& first = *job_->first->draw;
  kernels.load_depths(first.depth.rules, tile_, visibility_);
  for (Run* run = job_->first; run; run = run->next) {
    if (run->next) __builtin_prefetch(primitives_of(*run->next).refs);
    run->area = kernels.test_depths(primitives_of(*run), run->draw->depth, tile_, visibility_);
  }

  for (const Run* run = job_->first; run;) {
    const DrawState& draw = *run->draw;
    Rect area;
    Winners winners{UINT32_MAX, 0, draw.reads_facing ? std::optional(false) : std::nullopt};
    for (; run && run->draw == &draw; run = run->next) {
      area = enclose(area, run->area);
      winners.first = std::min(winners.first, run->offset);
      winners.last = std::max<uint32_t>(
          winners.last, run->offset + run->count * vertices_of(draw.rules.shape) * sizeof(VertexRef) - 1);
    }
    if (!shade(draw, area, winners)) return false;
    if (winners.face_back && !shade(draw, area, {winners.first, winners.last, true})) return false;
  }
  if (first.depth.rules.writes) kernels.store_depths(first.depth.rules, tile_, visibility_);
  return true;
}

void TileWorker::run(lp_rasterizer_task* task, const TileJob& job) {
  const NearestRounding rounding;
  task_ = task;
  job_ = &job;
  tile_ = tile_of(task, job);
  const DrawState& first = *job.first->draw;
  if (!first.is_packed() || !is_worth_packing(job, tile_)) return draw_in_order();
  const bool may_fail = first.may_discard || first.blends;
  if (may_fail && back_off_.skips()) return draw_in_order();
  const bool is_drawn = draw_what_is_visible();
  if (may_fail) back_off_.note(is_drawn);
  if (!is_drawn) draw_in_order();
}

}  // namespace rasterpos::mesh
