// Relies on a context's scenes being drawn in order, so that the fence of the last stands for all.
#include "module/large_draws/vertex_memory.h"

#include "module/large_draws/costs.h"

namespace rasterpos::mesh {

VertexMemory::~VertexMemory() { set_other_half_drawn(nullptr); }

void VertexMemory::set_other_half_drawn(lp_fence* fence) {
  screen_->fence_reference(screen_, reinterpret_cast<pipe_fence_handle**>(&other_half_drawn_),
                           reinterpret_cast<pipe_fence_handle*>(fence));
}

bool VertexMemory::is_idle(const lp_setup_context* setup) const {
  if (setup->state == lp_setup_context::SETUP_ACTIVE && setup->scene->fence->id == borrower_) return false;
  return !setup->last_fence || lp_fence_signalled(setup->last_fence);
}

void VertexMemory::start_anew() {
  half_ = 0;
  used_ = 0;
  set_other_half_drawn(nullptr);
}

void VertexMemory::grow(lp_setup_context* setup, size_t fill) {
  if (memory_ && !is_idle(setup)) {
    lp_setup_flush(setup, __func__);
    lp_fence_wait(setup->last_fence);
  }
  // Room for the chunks that have begun when it becomes full.
  half_bytes_ = fill + (fill < vertex_bytes_for_each_scene(threads_) ? fill : (2 + threads_ / 2) * kChunkBytes);
  memory_.reset();
  memory_.reset(static_cast<uint8_t*>(allocate(2 * half_bytes_)));
  fill_ = memory_ ? fill : 0;
  start_anew();
}

bool VertexMemory::make_room(lp_setup_context* setup, size_t bytes) {
  constexpr size_t kLeastFill = 128 << 10;
  if (memory_ && is_idle(setup)) start_anew();
  const size_t most = vertex_bytes_for_each_scene(threads_);
  const size_t fill =
      std::min(std::bit_ceil(std::max({std::min(bytes, most), kLeastFill, is_full() ? 4 * fill_ : 0})), most);
  if (fill > fill_) {
    grow(setup, fill);
  } else if (is_full()) {
    lp_setup_flush(setup, __func__);
    if (other_half_drawn_) lp_fence_wait(other_half_drawn_);
    set_other_half_drawn(setup->last_fence);
    half_ = 1 - half_;
    used_ = 0;
  }
  return memory_ != nullptr;
}

void VertexMemory::lend_to_scene(const lp_setup_context* setup) {
  if (setup->state == lp_setup_context::SETUP_ACTIVE) borrower_ = setup->scene->fence->id;
}

std::optional<uint32_t> VertexMemory::take(size_t bytes) {
  const size_t padded = (bytes + 15) & ~size_t{15};
  const size_t offset = used_.fetch_add(padded, std::memory_order_relaxed);
  if (offset + padded > half_bytes_) return std::nullopt;
  return static_cast<uint32_t>(half_ * half_bytes_ + offset);
}

}  // namespace rasterpos::mesh
