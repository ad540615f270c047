// Relies on the callback command that our patch adds to llvmpipe, and on lp_setup_update_state() being all that a draw
// does to the scene before it bins.
#include "module/llvmpipe/tile_scene.h"

#include "kernels/pixels/blocks.h"
#include "module/llvmpipe/tile.h"
#include "rasterpos/shortcuts.h"
#include "support/allocation.h"

namespace rasterpos {
namespace {

// About what llvmpipe stores at each change of its fragment state, for a shader with a few textures.
constexpr size_t kChargeForState = 2048;

static_assert(TILE_SIZE <= kBitRowWidth, "a row of a tile is one word of bits");
static_assert(sizeof(lp_rast_cmd_arg::callback) <= sizeof(lp_rast_cmd_arg::clear_zstencil),
              "our command makes no other one larger");
static_assert(sizeof(Shading) % alignof(Command) == 0 && alignof(Command) <= 16, "a command follows its Shading");

struct WholeImage {
  const PlacedImage& image;
};

// What the fragment function is to draw has its Shading just before it, and the inputs before that.
const Shading& shading_of(const void* data) { return static_cast<const Shading*>(data)[-1]; }

template <bool kTopRowFirst>
void write_command(const lp_rasterizer_task* task, const void* command) {
  static_cast<const Command*>(command)->run(tile_buffers(task, kTopRowFirst));
}

void shade_command(const lp_rasterizer_task* task, const void* command) {
  shade(task, shading_of(command), *static_cast<const Command*>(command));
}

void shade_once_and_write(const lp_rasterizer_task* task, const void* data) {
  const Shading& shading = shading_of(data);
  Command command = *static_cast<const Command*>(data);
  const std::optional<uint32_t> color = shade_once(task, shading, command.fragments);
  if (!color) return;
  command.color = *color;
  command.fragments.ops.alpha_test = Compare::kAlways;
  command.run(tile_buffers(task, shading.top_row_first));
}

void shade_image(const lp_rasterizer_task* task, const void* data) {
  shade(task, shading_of(data), static_cast<const WholeImage*>(data)->image);
}

}  // namespace

TileScene::TileScene(gl_context* ctx, Counters& counters)
    : ctx_(ctx), setup_(llvmpipe_of(ctx)->setup), counters_(counters) {}

TileScene::~TileScene() {
  for (pipe_fence_handle*& fence : fences_) ctx_->screen->fence_reference(ctx_->screen, &fence, nullptr);
}

Rect TileScene::use_fragment_function_on(const Rect& drawn) {
  use_fragment_function(false);
  drawn_ = drawn;
  return whole_quads(drawn, setup_->fb.height, top_row_first());
}

inline Rect TileScene::tiles_under(const Rect& area) const {
  const int height = setup_->fb.height;
  assert(!area.empty() &&
         area == intersect(area, whole_quads({0, 0, setup_->fb.width, height}, height, top_row_first())));
  const int first_row = top_row_first() ? height - area.y1 : area.y0;
  return {area.x0 >> TILE_ORDER, first_row >> TILE_ORDER, ((area.x1 - 1) >> TILE_ORDER) + 1,
          ((first_row + area.height() - 1) >> TILE_ORDER) + 1};
}

inline bool TileScene::begin() {
  const bool active = setup_->state == lp_setup_context::SETUP_ACTIVE;
  if (!shades_) return active || lp_setup_begin_scene(setup_);
  const Llvmpipe* lp = llvmpipe_of(ctx_);
  assert(lp->fs && inputs_.are_for(lp->fs) && "the shader has stayed bound");
  assert(lp->vs && lp->rasterizer && lp->blend && lp->depth_stencil && "llvmpipe derives its state from these");
  if (active && setup_->dirty == 0 && lp->dirty == 0) return true;

  const lp_rast_state* before = setup_->fs.stored;
  if (!lp_setup_update_state(setup_, true)) return false;
  if (setup_->fs.stored != before) bytes_ += kChargeForState;
  return setup_->fs.stored->variant != nullptr;
}

inline bool TileScene::make_room_in_bins(const Rect& area) {
  const Rect tiles = tiles_under(area);
  for (int y = tiles.y0; y < tiles.y1; ++y) {
    for (int x = tiles.x0; x < tiles.x1; ++x) {
      cmd_bin* bin = lp_scene_get_bin(setup_->scene, x, y);
      if (bin->tail && bin->tail->count < CMD_BLOCK_MAX) continue;
      // The framebuffer bounds the first blocks. Counted, they alone would fill each scene of a large one.
      if (bin->tail) bytes_ += sizeof(cmd_block);
      if (!lp_scene_new_cmd_block(setup_->scene, bin)) return false;
    }
  }
  return true;
}

inline void TileScene::bin(const Rect& area, Callback callback, const void* data) {
  lp_rast_cmd_arg argument;
  argument.callback = {callback, data};
  const Rect tiles = tiles_under(area);
  for (int y = tiles.y0; y < tiles.y1; ++y) {
    for (int x = tiles.x0; x < tiles.x1; ++x) {
      [[maybe_unused]] const bool binned = lp_scene_bin_command(setup_->scene, x, y, LP_RAST_OP_CALLBACK, argument);
      assert(binned && "reserve() has made room");
    }
  }
}

void* TileScene::reserve(const Rect& area, size_t bytes) {
  if (rasterpos_switches.random_scenes) lp_setup_end_scene_at_random(setup_);
  if (!may_allocate() || !begin() || !make_room_in_bins(area)) return nullptr;
  const std::span<const Vec4> inputs = inputs_.values();
  const size_t header = shades_ ? inputs.size_bytes() + sizeof(Shading) : 0;
  // llvmpipe's own allocations count on the alignment that they find, and so do the fragment function's loads.
  const size_t padded = (header + bytes + 15) & ~size_t{15};
  bytes_ += padded;
  auto* memory = static_cast<char*>(lp_scene_alloc_aligned(setup_->scene, padded, 16));
  if (!memory) return nullptr;
  // The threads read this memory in the last frame. Getting it back takes long, so it is asked for early.
  for (size_t ahead = 0; ahead < std::min<size_t>(padded, 512); ahead += 64)
    __builtin_prefetch(memory + 1024 + ahead, 1);
  if (shades_) {
    auto* stored = reinterpret_cast<Vec4*>(memory);
    new (std::ranges::copy(inputs, stored).out)
        Shading{setup_->fs.stored, {stored, inputs.size()}, drawn_, top_row_first()};
  }
  return memory + header;
}

void TileScene::commit(const Rect& area, const Command* command) {
  assert(setup_->state == lp_setup_context::SETUP_ACTIVE && "the scene of reserve() is still open");
  if (shades_) return bin(area, shades_once_ ? shade_once_and_write : shade_command, command);
  bin(area, top_row_first() ? write_command<true> : write_command<false>, command);
}

uint64_t TileScene::generation() const {
  return setup_->state == lp_setup_context::SETUP_ACTIVE ? uint64_t{setup_->scene->fence->id} + 1 : 0;
}

void TileScene::submit() {
  pipe_screen* screen = ctx_->screen;
  pipe_fence_handle*& fence = fences_[oldest_fence_];
  oldest_fence_ = (oldest_fence_ + 1) % fences_.size();
  pipe_fence_handle* oldest = std::exchange(fence, nullptr);
  // Unless this thread is about to wait, it keeps its core.
  const bool keeps_going = !oldest || screen->fence_finish(screen, nullptr, oldest, 0);
  if (setup_->scene) setup_->scene->is_early = keeps_going;
  llvmpipe_flush(ctx_->pipe, &fence, __func__);
  if (!keeps_going) screen->fence_finish(screen, nullptr, oldest, OS_TIMEOUT_INFINITE);
  screen->fence_reference(screen, &oldest, nullptr);
  bytes_ = 0;
  counters_.count(Counter::kQueueFlushes);
}

bool TileScene::shade_now(const PlacedImage& image) {
  void* memory = reserve_somehow(*this, drawn_, sizeof(WholeImage));
  if (!memory) return false;
  bin(drawn_, shade_image, new (memory) WholeImage{image});
  llvmpipe_finish(ctx_->pipe, __func__);
  bytes_ = 0;
  return true;
}

}  // namespace rasterpos
