// The squares in which a frame is compared and sent.
#pragma once

#include <array>
#include <climits>

#include "frontends/wire/image.h"

namespace rasterpos::wire {

inline constexpr int kCellSize = 32;

// Zero outside the cell's size. The loops over all of one become vector code.
using Row = std::array<uint32_t, kCellSize>;
using Values = std::array<Row, kCellSize>;

inline constexpr Row kBitOfColumn = [] {
  Row bits{};
  for (int x = 0; x < kCellSize; ++x) bits[x] = 1U << x;
  return bits;
}();

inline void read_cell(const Image& image, const Rect& cell, Values& values) {
  if (cell.width() < kCellSize || cell.height() < kCellSize) values = {};
  for (int y = 0; y < cell.height(); ++y)
    image.format.read_pixels(image.at(cell.x0, cell.y0 + y), cell.width(), values[y].data());
}

inline void append_joining(std::vector<Rect>& list, const Rect& next, int widest = INT_MAX) {
  if (!list.empty() && list.back().x1 == next.x0 && list.back().y0 == next.y0 && list.back().y1 == next.y1 &&
      next.x1 - list.back().x0 <= widest) {
    list.back().x1 = next.x1;
  } else {
    list.push_back(next);
  }
}

// The cells that an area touches, counted from the frame's corner.
inline Rect in_whole_cells(const Rect& area, const Rect& whole) {
  const auto down = [](int place) { return place & -kCellSize; };
  return intersect({down(area.x0), down(area.y0), down(area.x1 + kCellSize - 1), down(area.y1 + kCellSize - 1)}, whole);
}

template <class Visit>
void for_each_cell(const Rect& area, Visit visit) {
  for_each_piece(area, kCellSize, kCellSize, [&](const Rect& cell) {
    visit(cell);
    return true;
  });
}

// A value for each cell of a frame.
template <class T>
class Grid {
 public:
  explicit Grid(const Rect& whole) : columns_(count(whole.x1)), values_(columns_ * count(whole.y1)) {}

  // Of the cell that holds this pixel.
  [[nodiscard]] T& at(int x, int y) { return values_[index(x, y)]; }
  [[nodiscard]] const T& at(int x, int y) const { return values_[index(x, y)]; }
  T& operator[](const Rect& cell) { return at(cell.x0, cell.y0); }
  [[nodiscard]] const std::vector<T>& all() const { return values_; }

 private:
  static size_t count(int pixels) { return (pixels + kCellSize - 1) / kCellSize; }
  [[nodiscard]] size_t index(unsigned x, unsigned y) const { return y / kCellSize * columns_ + x / kCellSize; }

  size_t columns_;
  std::vector<T> values_;
};

}  // namespace rasterpos::wire
