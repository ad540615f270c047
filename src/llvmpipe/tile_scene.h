// llvmpipe's scene, as the queue's storage. Commands in it keep their order among all other drawing, and every
// flush, fence, read and swap covers them, with no further hook.
#pragma once

#include <array>

#include "llvmpipe/llvmpipe.h"
#include "pixels/queue.h"
#include "support/allocation.h"
#include "support/stats.h"

namespace rasterpos {

class TileScene {
 public:
  TileScene(gl_context* ctx, Counters& counters) : st_(ctx->st), setup_(llvmpipe_of(ctx)->setup), counters_(counters) {}
  ~TileScene();
  TileScene(const TileScene&) = delete;
  TileScene& operator=(const TileScene&) = delete;

  void* reserve(const Rect& area, size_t bytes) {
    if (!may_allocate() || (setup_->state != lp_setup_context::SETUP_ACTIVE && !lp_setup_begin_scene(setup_)))
      return nullptr;
    lp_scene* scene = setup_->scene;
    const Rect tiles = tiles_under(area);
    for (int y = tiles.y0; y < tiles.y1; ++y) {
      for (int x = tiles.x0; x < tiles.x1; ++x) {
        cmd_bin* bin = lp_scene_get_bin(scene, x, y);
        if (bin->tail && bin->tail->count < CMD_BLOCK_MAX) continue;
        // The framebuffer bounds the first blocks. Counted, they alone would fill each scene of a large one.
        if (bin->tail) bytes_ += sizeof(cmd_block);
        if (!lp_scene_new_cmd_block(scene, bin)) return nullptr;
      }
    }
    // llvmpipe's own allocations count on the alignment that they find.
    const size_t padded = (bytes + 15) & ~size_t{15};
    bytes_ += padded;
    auto* memory = static_cast<char*>(lp_scene_alloc_aligned(scene, padded, alignof(Command)));
    // The threads read this memory in the last frame. Getting it back takes long, so it is asked for early.
    for (size_t ahead = 0; memory && ahead < std::min<size_t>(padded, 512); ahead += 64)
      __builtin_prefetch(memory + 1024 + ahead, 1);
    return memory;
  }

  void commit(const Rect& area, const Command* command) {
    lp_rast_cmd_arg argument;
    argument.callback = {top_row_first() ? run_in_window : run_in_texture, command};
    const Rect tiles = tiles_under(area);
    for (int y = tiles.y0; y < tiles.y1; ++y) {
      for (int x = tiles.x0; x < tiles.x1; ++x)
        lp_scene_bin_command(setup_->scene, x, y, LP_RAST_OP_CALLBACK, argument);
    }
  }

  [[nodiscard]] size_t bytes() const { return bytes_; }
  [[nodiscard]] uint64_t generation() const {
    return setup_->state == lp_setup_context::SETUP_ACTIVE ? uint64_t{setup_->scene->fence->id} + 1 : 0;
  }
  void submit();

 private:
  [[nodiscard]] bool top_row_first() const { return st_->state.fb_orientation == Y_0_TOP; }

  [[nodiscard]] Rect tiles_under(const Rect& area) const {
    const int height = setup_->fb.height;
    const int first_row = top_row_first() ? height - area.y1 : area.y0;
    return {area.x0 >> TILE_ORDER, first_row >> TILE_ORDER, ((area.x1 - 1) >> TILE_ORDER) + 1,
            ((first_row + area.height() - 1) >> TILE_ORDER) + 1};
  }

  static void run_in_window(const lp_rasterizer_task* task, const void* command);
  static void run_in_texture(const lp_rasterizer_task* task, const void* command);

  struct st_context* st_;
  lp_setup_context* setup_;
  Counters& counters_;
  size_t bytes_ = 0;
  std::array<pipe_fence_handle*, kScenesInFlight> fences_{};
  size_t oldest_fence_ = 0;
};

}  // namespace rasterpos
