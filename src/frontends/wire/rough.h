// Shows some cells of a frame roughly, within a budget: as a smaller picture that the server enlarges, under its ink.
#pragma once

#include "frontends/wire/ink.h"

namespace rasterpos::wire {

struct RoughUpdate {
  // Each pixel of the small picture is the mean of a square of this side. Its first row and column lie outside the
  // frame, so that the server's filter has neighbours everywhere.
  int scale = 0;
  Update small;
  std::vector<Rect> enlarged;
  std::map<uint32_t, Marks> inks;
  size_t cost = 0;
};

class RoughPlanner {
 public:
  // Where each channel is a byte.
  static bool can_plan(const PixelFormat& format) {
    return format.pixel_bytes == 4 && (format.depth == 24 || format.depth == 32);
  }
  // Of the small picture at its largest. The server's starts black.
  static Rect small_area(const Rect& whole) { return {0, 0, whole.x1 / 2 + 3, whole.y1 / 2 + 3}; }

  RoughPlanner(const PixelFormat& format, const Rect& whole);

  // Ink is kept whatever it costs.
  RoughUpdate plan(const Image& next, std::span<const Rect> cells, LinkKind link, size_t budget);
  // It holds the pixels of the last plan's images.
  [[nodiscard]] const Image& small() const { return next_.image(); }
  // One of these follows each plan.
  void note_sent(const RoughUpdate& update);
  void discard(const RoughUpdate& update);

 private:
  void choose_scale(int64_t pixels, size_t budget);
  void shrink(const Image& next, const Ink& ink, std::span<const Rect> areas);

  Rect whole_;
  Picture shown_;
  Picture next_;
  int scale_ = 0;
  // Of a small pixel, in the last plan.
  double pixel_cost_ = 4;
};

}  // namespace rasterpos::wire
