// Relies on a context's scenes being drawn in order, so that the fence of the last stands for all.
#include "module/large_draws/vertex_memory.h"

#include "module/large_draws/costs.h"

namespace rasterpos::mesh {

VertexMemory::VertexMemory(size_t threads)
    : fill_(vertex_bytes_for_each_scene(threads)), half_bytes_(fill_ + (2 + threads / 2) * kChunkBytes) {}

VertexMemory::~VertexMemory() { lp_fence_reference(&other_half_drawn_, nullptr); }

bool VertexMemory::is_idle(const lp_setup_context* setup) const {
  if (setup->state == lp_setup_context::SETUP_ACTIVE && setup->scene->fence->id == borrower_) return false;
  if (!setup->last_fence) return true;
  if (!lp_fence_signalled(setup->last_fence)) return false;
  // It returns at once, and orders the threads' reading before our writing.
  lp_fence_wait(setup->last_fence);
  return true;
}

bool VertexMemory::make_room(lp_setup_context* setup) {
  if (!memory_) memory_.reset(static_cast<uint8_t*>(allocate(2 * half_bytes_)));
  if (!memory_) return false;
  if (is_idle(setup)) {
    half_ = 0;
    used_ = 0;
    lp_fence_reference(&other_half_drawn_, nullptr);
  } else if (is_full()) {
    lp_setup_flush(setup, __func__);
    if (other_half_drawn_) lp_fence_wait(other_half_drawn_);
    lp_fence_reference(&other_half_drawn_, setup->last_fence);
    half_ = 1 - half_;
    used_ = 0;
  }
  return true;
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
