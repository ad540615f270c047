// Rectangles and pixel memory, both in GL's window coordinates: y grows upwards.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

namespace rasterpos {

// Holds x0 and y0, but not x1 and y1.
struct Rect {
  int x0 = 0;
  int y0 = 0;
  int x1 = 0;
  int y1 = 0;

  [[nodiscard]] int width() const { return x1 - x0; }
  [[nodiscard]] int height() const { return y1 - y0; }
  [[nodiscard]] bool empty() const { return x1 <= x0 || y1 <= y0; }
  [[nodiscard]] int64_t pixels() const { return empty() ? 0 : int64_t{width()} * height(); }
  bool operator==(const Rect&) const = default;
};

inline Rect intersect(const Rect& a, const Rect& b) {
  return {std::max(a.x0, b.x0), std::max(a.y0, b.y0), std::min(a.x1, b.x1), std::min(a.y1, b.y1)};
}

// The smallest rectangle that holds both.
inline Rect enclose(const Rect& a, const Rect& b) {
  if (a.empty() || b.empty()) return a.empty() ? b : a;
  return {std::min(a.x0, b.x0), std::min(a.y0, b.y0), std::max(a.x1, b.x1), std::max(a.y1, b.y1)};
}

// The part of `bounds` inside a box that may lie anywhere and have any size.
inline Rect clip_box(int64_t x, int64_t y, int64_t width, int64_t height, const Rect& bounds) {
  const auto limit = [](int64_t value, int low, int high) {
    return static_cast<int>(std::max<int64_t>(low, std::min<int64_t>(value, high)));
  };
  return {limit(x, bounds.x0, bounds.x1), limit(y, bounds.y0, bounds.y1), limit(x + width, bounds.x0, bounds.x1),
          limit(y + height, bounds.y0, bounds.y1)};
}

// Cuts `area` into pieces of at most the given size. Stops, and returns false, when `visit` does.
template <class Visit>
bool for_each_piece(const Rect& area, int width, int height, Visit visit) {
  for (int y = area.y0; y < area.y1; y += height) {
    for (int x = area.x0; x < area.x1; x += width) {
      if (!visit(Rect{x, y, std::min(x + width, area.x1), std::min(y + height, area.y1)})) return false;
    }
  }
  return true;
}

// The stride is negative where memory holds the top row first.
struct Surface {
  uint8_t* origin = nullptr;
  ptrdiff_t stride = 0;

  [[nodiscard]] uint8_t* at(int x, int y, int pixel_bytes) const {
    return origin + y * stride + ptrdiff_t{x} * pixel_bytes;
  }
  [[nodiscard]] Surface from(int x, int y, int pixel_bytes) const { return {at(x, y, pixel_bytes), stride}; }
};

inline Surface upright(uint8_t* memory, ptrdiff_t stride, int height, bool top_row_first) {
  return top_row_first ? Surface{memory + (height - 1) * stride, -stride} : Surface{memory, stride};
}

}  // namespace rasterpos
