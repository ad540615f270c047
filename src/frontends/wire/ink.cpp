#include "frontends/wire/ink.h"

#include <bit>
#include <cstdlib>
#include <optional>

namespace rasterpos::wire {
namespace {

constexpr int kLeastContrast = 32;
constexpr size_t kMostColorsInCell = 6;

using Colors = std::vector<uint32_t>;

// The columns, of the first `count`, in which the two differ sharply.
uint32_t contrasts(const uint32_t* first, const uint32_t* second, int count) {
  uint32_t columns = 0;
  for (int x = 0; x < count; ++x) {
    const auto distance = [&](int shift) {
      return std::abs(static_cast<int>(first[x] >> shift & 0xff) - static_cast<int>(second[x] >> shift & 0xff));
    };
    columns |= kBitOfColumn[x] & (std::max({distance(0), distance(8), distance(16)}) >= kLeastContrast ? ~0U : 0);
  }
  return columns;
}

// For each row, the columns whose pixel differs sharply from a neighbour.
Row on_edges(const Values& values, const Rect& size) {
  Row columns{};
  for (int y = 0; y < size.y1; ++y) {
    const uint32_t to_the_right = contrasts(values[y].data(), values[y].data() + 1, size.x1 - 1);
    columns[y] |= to_the_right | to_the_right << 1;
    if (y + 1 == size.y1) break;
    columns[y + 1] = contrasts(values[y].data(), values[y + 1].data(), size.x1);
    columns[y] |= columns[y + 1];
  }
  return columns;
}

Row where(const Values& values, const Rect& size, uint32_t color) {
  Row rows{};
  for (int y = 0; y < size.y1; ++y) {
    uint32_t columns = 0;
    for (int x = 0; x < kCellSize; ++x) columns |= kBitOfColumn[x] & (values[y][x] == color ? ~0U : 0);
    rows[y] = columns & ~0U >> (kCellSize - size.x1);
  }
  return rows;
}

int count_of(const Row& rows) {
  int count = 0;
  for (const uint32_t columns : rows) count += std::popcount(columns);
  return count;
}

Colors inks_of(const Values& values, const Rect& size) {
  const Row edges = on_edges(values, size);
  // Colours that share a slot vote each other out, so a frequent one is counted nearly in full.
  struct Slot {
    uint32_t color;
    int count;
  };
  std::array<Slot, 256> slots{};
  for (int y = 0; y < size.y1; ++y) {
    for (uint32_t rest = edges[y]; rest != 0; rest &= rest - 1) {
      const uint32_t color = values[y][std::countr_zero(rest)];
      Slot& slot = slots[color * 0x9e3779b1 >> 24];
      if (slot.count == 0) slot.color = color;
      slot.count += slot.color == color ? 1 : -1;
    }
  }
  // In noise and in fine textures most pixels lie on an edge, but no colour has many of them.
  const int least = std::max(3, count_of(edges) / 16);
  const auto frequent = std::span(
      slots.begin(), std::partition(slots.begin(), slots.end(), [&](const Slot& slot) { return slot.count >= least; }));
  std::ranges::sort(frequent, std::greater(), &Slot::count);
  Colors inks;
  for (size_t i = 0; i < frequent.size() && inks.size() < kMostColorsInCell; ++i) {
    // That holds for strokes of up to six pixels.
    if (3 * frequent[i].count >= count_of(where(values, size, frequent[i].color))) inks.push_back(frequent[i].color);
  }
  return inks;
}

// In the cheaper form. It gives the bytes.
size_t add_marks(const Rect& cell, const Row& rows, Marks& marks) {
  size_t as_runs = 0;
  for (const uint32_t columns : rows) {
    const uint32_t starts = columns & ~(columns << 1);
    as_runs += kPointBytes * (std::popcount(starts) + std::popcount(starts & columns >> 1));
  }
  if (as_runs > kLayerBytes * 3 / 4) {
    marks.layers.push_back({cell, rows});
    return kLayerBytes;
  }
  for (int y = 0; y < kCellSize; ++y) {
    for (uint64_t rest = rows[y]; rest != 0;) {
      const int first = std::countr_zero(rest);
      const int end = first + std::countr_one(rest >> first);
      marks.runs.push_back({cell.x0 + first, cell.y0 + y, cell.x0 + end, cell.y0 + y + 1});
      rest = rest >> end << end;
    }
  }
  return as_runs;
}

Rect size_of(const Rect& cell) { return {0, 0, cell.width(), cell.height()}; }

}  // namespace

Ink find_ink(const Image& image, const Rect& whole, std::span<const Rect> cells) {
  Ink ink(whole);
  Grid<std::optional<Colors>> inks(whole);
  Values values;
  Colors nearby;
  const auto cover = [&](const Rect& cell, const Row& rows) {
    std::ranges::transform(ink.covered[cell], rows, ink.covered[cell].begin(), std::bit_or());
  };
  for (const Rect& cell : cells) {
    // A glyph may reach into a cell with too few pixels to be noticed there.
    nearby.clear();
    for_each_cell(in_whole_cells({cell.x0 - 1, cell.y0 - 1, cell.x1 + 1, cell.y1 + 1}, whole), [&](const Rect& other) {
      if (!inks[other]) {
        read_cell(image, other, values);
        inks[other] = inks_of(values, size_of(other));
        for (const uint32_t color : *inks[other]) cover(other, where(values, size_of(other), color));
      }
      for (const uint32_t color : *inks[other]) {
        if (std::ranges::find(nearby, color) == nearby.end()) nearby.push_back(color);
      }
    });
    if (!nearby.empty()) read_cell(image, cell, values);
    for (const uint32_t color : nearby) {
      const Row rows = where(values, size_of(cell), color);
      if (rows == Row{}) continue;
      ink.bytes += add_marks(cell, rows, ink.marks[color]);
      cover(cell, rows);
    }
  }
  ink.bytes += ink.marks.size() * kNewValueBytes;
  return ink;
}

}  // namespace rasterpos::wire
