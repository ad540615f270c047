// Glyphs that follow each other with no change of state, colour or depth between them, on their way to the queue.
#pragma once

#include <utility>

#include "kernels/pixels/glyph_run.h"
#include "kernels/pixels/queue.h"

namespace rasterpos {

// Where a result is false, memory ran out.
template <TiledScene Scene>
class Label {
 public:
  explicit Label(Queue<Scene>& queue, bool makes_runs = true) : queue_(queue), makes_runs_(makes_runs) {}

  [[nodiscard]] bool is_open() const { return open_; }

  // The area of `fragments` is all that may be drawn into. `may_overlap` says that drawing a pixel twice is as once.
  void open(const Fragments& fragments, uint32_t color, bool may_overlap = false) {
    may_overlap_ = may_overlap;
    fragments_ = fragments;
    color_ = color;
    open_ = true;
  }

  // All the glyphs make the same fragments, so their order does not matter.
  [[nodiscard]] bool add(const Glyph& glyph) {
    if (!joins_run(glyph)) return push(glyph);
    while (!extend(glyph)) {
      if (!push_run(GlyphRun::is_dot(glyph) ? dots_[column_of(glyph)] : run_)) return false;
    }
    return true;
  }

  // As add(), but only where that needs no command. False, with nothing changed, if it would.
  [[nodiscard, gnu::always_inline]] bool extend(const Glyph& glyph) {
    if (!joins_run(glyph)) return false;
    if (run_.add(glyph, may_overlap_)) return true;
    if (!GlyphRun::is_dot(glyph)) return false;
    has_dots_ = true;
    return dots_[column_of(glyph)].add_dot(glyph, may_overlap_);
  }

  [[nodiscard]] bool close() {
    open_ = false;
    bool pushed = push_run(run_);
    if (std::exchange(has_dots_, false)) {
      for (GlyphRun& run : dots_) pushed = push_run(run) && pushed;
    }
    return pushed;
  }

 private:
  static constexpr size_t kDotColumns = 16;
  static size_t column_of(const Glyph& glyph) { return static_cast<uint64_t>(glyph.x()) / kBitRowWidth % kDotColumns; }

  [[nodiscard]] bool joins_run(const Glyph& glyph) const { return makes_runs_ && GlyphRun::suits(glyph); }

  template <class Bits>
  bool push(const Bits& bits) {
    return queue_.push({fragments_.ops, bits.covered(fragments_.area), fragments_.depth}, color_, bits);
  }

  [[gnu::noinline]] bool push_run(GlyphRun& run) {
    const bool pushed = run.empty() || push(run);
    run.clear();
    return pushed;
  }

  Queue<Scene>& queue_;
  const bool makes_runs_;
  bool open_ = false;
  bool may_overlap_ = false;
  Fragments fragments_;
  uint32_t color_ = 0;
  GlyphRun run_;
  // For the dots that do not fit into that.
  std::array<GlyphRun, kDotColumns> dots_;
  bool has_dots_ = false;
};

}  // namespace rasterpos
