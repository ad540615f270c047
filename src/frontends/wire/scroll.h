// Finds out whether a picture is mostly the one before it, moved.
#pragma once

#include <optional>

#include "frontends/wire/update.h"

namespace rasterpos::wire {

struct Scroll {
  int dx = 0;
  int dy = 0;
  bool operator==(const Scroll&) const = default;

  // The part of the area that has a source inside it.
  [[nodiscard]] Rect destination(const Rect& area) const {
    return intersect(area, {area.x0 + dx, area.y0 + dy, area.x1 + dx, area.y1 + dy});
  }
};

inline constexpr int kLongestScroll = 128;

// It is only a guess, from samples.
std::optional<Scroll> find_scroll(const Image& next, const Image& shown, const Rect& area);

// The update applies after the scroll.
struct ScrolledUpdate {
  std::optional<Scroll> scroll;
  Update update;
};

// It moves the pixels of `shown` as the server is to. Unless a scroll `is_likely`, it looks for one only if much
// changed.
ScrolledUpdate plan_with_scroll(const Image& next, const Image& shown, const Rect& area, LinkKind link, bool is_likely);

}  // namespace rasterpos::wire
