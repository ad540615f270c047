// The glyphs that follow one raster position with no change of state between them, on their way to the queue.
#pragma once

#include "pixels/glyph_run.h"
#include "pixels/queue.h"

namespace rasterpos {

// Where a result is false, memory ran out.
template <TiledScene Scene>
class Label {
 public:
  explicit Label(Queue<Scene>& queue) : queue_(queue) {}

  [[nodiscard]] bool is_open() const { return open_; }

  // The area of `fragments` is all that may be drawn into.
  void open(const Fragments& fragments, uint32_t color) {
    fragments_ = fragments;
    color_ = color;
    open_ = true;
  }

  [[nodiscard]] bool add(const Glyph& glyph) {
    if (!GlyphRun::suits(glyph)) return push_run() && push(glyph);
    while (!run_.add(glyph)) {
      if (!push_run()) return false;
    }
    return true;
  }

  // As add(), but only where that needs no command. False, with nothing changed, if it would.
  [[nodiscard, gnu::always_inline]] bool extend(const Glyph& glyph) {
    return GlyphRun::suits(glyph) && run_.add(glyph);
  }

  [[nodiscard]] bool close() {
    open_ = false;
    return push_run();
  }

 private:
  template <class Bits>
  bool push(const Bits& bits) {
    return queue_.push({fragments_.ops, bits.covered(fragments_.area), fragments_.depth}, color_, bits);
  }

  [[gnu::noinline]] bool push_run() {
    const bool pushed = run_.empty() || push(run_);
    run_.clear();
    return pushed;
  }

  Queue<Scene>& queue_;
  bool open_ = false;
  Fragments fragments_;
  uint32_t color_ = 0;
  GlyphRun run_;
};

}  // namespace rasterpos
