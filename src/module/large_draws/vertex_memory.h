// Holds a context's shaded vertices and lists of primitives until the threads have drawn them. It has two halves, so
// that one is filled while the other is drawn, and grows with the draws up to a cap.
#pragma once

#include <atomic>
#include <optional>

#include "support/allocation.h"

struct lp_fence;
struct lp_setup_context;
struct pipe_screen;

namespace rasterpos::mesh {

class VertexMemory {
 public:
  // The most that one chunk's vertices may take.
  static constexpr size_t kChunkBytes = 2 << 20;

  // `threads` may fill it at once.
  VertexMemory(pipe_screen* screen, size_t threads) : screen_(screen), threads_(threads) {}
  ~VertexMemory();
  VertexMemory(const VertexMemory&) = delete;
  VertexMemory& operator=(const VertexMemory&) = delete;

  // For about so many bytes, or as many as the cap allows. Afterwards it is not full. It may end the scene, and wait
  // for scenes. False if there is no memory.
  [[nodiscard]] bool make_room(lp_setup_context* setup, size_t bytes);
  // All that was taken is in use until the open scene has been drawn.
  void lend_to_scene(const lp_setup_context* setup);

  // These are for any thread. When it is full, the chunks that have begun are still likely to fit.
  [[nodiscard]] bool is_full() const { return used_.load(std::memory_order_relaxed) >= fill_; }
  // An offset from base(), aligned to 16 bytes.
  [[nodiscard]] std::optional<uint32_t> take(size_t bytes);
  [[nodiscard]] uint8_t* base() const { return memory_.get(); }

 private:
  [[nodiscard]] bool is_idle(const lp_setup_context* setup) const;
  void grow(lp_setup_context* setup, size_t fill);
  void start_anew();
  void set_other_half_drawn(lp_fence* fence);

  pipe_screen* const screen_;
  const size_t threads_;
  // A half is full at the first, and ends at the second.
  size_t fill_ = 0;
  size_t half_bytes_ = 0;
  Allocation<uint8_t> memory_;
  size_t half_ = 0;
  std::atomic<size_t> used_ = 0;
  // Of the last scene that reads the other half, if it may be unfinished.
  lp_fence* other_half_drawn_ = nullptr;
  // The fence's id of the last scene that reads this half.
  std::optional<unsigned> borrower_;
};

}  // namespace rasterpos::mesh
