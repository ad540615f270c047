#include "frontends/glx/wire/update.h"

#include <bit>
#include <limits>
#include <span>
#include <unordered_map>
#include <utility>

namespace rasterpos::glx {
namespace {

// The sizes of X's requests and their parts.
constexpr size_t kPointBytes = 4;
constexpr size_t kRectangleBytes = 8;
constexpr size_t kImageHeaderBytes = 24;
constexpr size_t kNewValueBytes = 28;
constexpr size_t kLayerBytes = kImageHeaderBytes + 8 + size_t{4} * kCellSize;
constexpr size_t kNever = std::numeric_limits<size_t>::max() / 2;
// An image of this width and a cell's height fits into the longest request of a server without BIG-REQUESTS.
constexpr int kWidestImage = 1024;

// Zero outside the cell's size. The loops over all of one become vector code.
using Row = std::array<uint32_t, kCellSize>;
using Values = std::array<Row, kCellSize>;

void read_cell(const Image& image, const Rect& cell, Values& values) {
  if (cell.width() < kCellSize || cell.height() < kCellSize) values = {};
  for (int y = 0; y < cell.height(); ++y)
    image.format.read_pixels(image.at(cell.x0, cell.y0 + y), cell.width(), values[y].data());
}

// The majority of a sample, if there is one.
uint32_t commonest(const Values& values, const Rect& cell) {
  uint32_t leader = 0;
  int lead = 0;
  for (int y = 0; y < cell.height(); ++y) {
    const uint32_t value = values[y][y * 13 % cell.width()];
    if (lead == 0) leader = value;
    lead += value == leader ? 1 : -1;
  }
  return leader;
}

constexpr Row kBitOfColumn = [] {
  Row bits{};
  for (int x = 0; x < kCellSize; ++x) bits[x] = 1U << x;
  return bits;
}();

uint32_t columns_with(const Row& row, uint32_t bits) {
  uint32_t columns = 0;
  for (int x = 0; x < kCellSize; ++x) columns |= kBitOfColumn[x] & ((row[x] & bits) != 0 ? ~0U : 0);
  return columns;
}

uint32_t lowest_bit(uint32_t value) { return value & -value; }

// The XOR of a cell's new pixels and a base.
struct Remainder {
  Values values;
  // For each row, the columns that are not zero, and those that differ from the one to their left.
  Row marked;
  Row edges;
  int runs = 0;

  void find_runs() {
    runs = 0;
    for (int y = 0; y < kCellSize; ++y) {
      const Row& row = values[y];
      marked[y] = columns_with(row, ~0U);
      if (marked[y] == 0) continue;
      Row steps;
      steps[0] = 1;
      for (int x = 1; x < kCellSize; ++x) steps[x] = row[x] ^ row[x - 1];
      edges[y] = columns_with(steps, ~0U);
      runs += std::popcount(marked[y] & edges[y]);
    }
  }

  // Calls visit(value, x, y, length) until that returns false.
  bool each_run(auto visit) const {
    for (int y = 0; y < kCellSize; ++y) {
      for (uint32_t starts = marked[y] != 0 ? marked[y] & edges[y] : 0; starts != 0; starts &= starts - 1) {
        const int x = std::countr_zero(starts);
        const int end = std::countr_zero(edges[y] & ~1U << x);
        if (!visit(values[y][x], x, y, end - x)) return false;
      }
    }
    return true;
  }

  [[nodiscard]] Rect bounds_in(const Rect& cell) const {
    Rect bounds{0, cell.y1, 0, cell.y0};
    uint32_t columns = 0;
    for (int y = 0; y < kCellSize; ++y) {
      if (marked[y] == 0) continue;
      columns |= marked[y];
      bounds.y0 = std::min(bounds.y0, cell.y0 + y);
      bounds.y1 = cell.y0 + y + 1;
    }
    return {cell.x0 + std::countr_zero(columns), bounds.y0, cell.x0 + kCellSize - std::countl_zero(columns), bounds.y1};
  }
};

// Gaussian elimination over bits: the lowest bit of each layer's value is set in no other. False if it takes more than
// `most`.
bool find_layers(const Remainder& remainder, size_t most, std::vector<uint32_t>& layers) {
  layers.clear();
  uint32_t last = 0;
  return remainder.each_run([&](uint32_t value, int /*x*/, int /*y*/, int /*length*/) {
    if (std::exchange(last, value) == value) return true;
    uint32_t rest = value;
    for (const uint32_t layer : layers) rest ^= (value & lowest_bit(layer)) != 0 ? layer : 0;
    if (rest == 0) return true;
    if (layers.size() == most) return false;
    for (uint32_t& layer : layers) layer ^= (layer & lowest_bit(rest)) != 0 ? rest : 0;
    layers.push_back(rest);
    return true;
  });
}

void append_joining(std::vector<Rect>& list, const Rect& next, int widest) {
  if (!list.empty() && list.back().x1 == next.x0 && list.back().y0 == next.y0 && list.back().y1 == next.y1 &&
      next.x1 - list.back().x0 <= widest) {
    list.back().x1 = next.x1;
  } else {
    list.push_back(next);
  }
}

class Planner {
 public:
  Planner(const Image& next, const Image* shown, Link link) : next_(next), shown_(shown), link_(link) {}

  void plan(const Rect& cell) {
    if (shown_ && next_.equals(*shown_, cell)) return;
    read_cell(next_, cell, over_fill_.values);
    const bool tries_shown = shown_ && link_ == Link::kSlow;
    if (tries_shown) subtract_shown(cell);
    if (tries_shown && over_shown_.runs == 0) return;
    append_joining(update_.changed, cell, kLargestDrawable);
    const uint32_t fill = subtract_commonest(cell);

    const Rect changed = tries_shown ? over_shown_.bounds_in(cell) : cell;
    const size_t image_bytes = kImageHeaderBytes + next_.bytes_of(changed.width()) * changed.height();
    const size_t budget = link_ == Link::kSlow ? image_bytes * 3 / 4 : image_bytes / 8;
    const bool fills = !tries_shown || over_fill_.runs < over_shown_.runs;
    if (add_marks(fills ? over_fill_ : over_shown_, cell, budget)) {
      if (fills) append_joining(update_.fills[fill], cell, kLargestDrawable);
      update_.bytes += fills ? kRectangleBytes : 0;
    } else {
      append_joining(update_.images, changed, kWidestImage);
      update_.bytes += image_bytes;
    }
  }

  Update finish() { return std::move(update_); }

 private:
  void subtract_shown(const Rect& cell) {
    read_cell(*shown_, cell, over_shown_.values);
    for (int y = 0; y < kCellSize; ++y) {
      for (int x = 0; x < kCellSize; ++x) over_shown_.values[y][x] ^= over_fill_.values[y][x];
    }
    over_shown_.find_runs();
  }

  uint32_t subtract_commonest(const Rect& cell) {
    const uint32_t fill = commonest(over_fill_.values, cell);
    for (int y = 0; y < cell.height(); ++y) {
      for (uint32_t& value : std::span(over_fill_.values[y]).first(cell.width())) value ^= fill;
    }
    over_fill_.find_runs();
    return fill;
  }

  // In the cheaper form. False if neither is within the budget.
  bool add_marks(const Remainder& remainder, const Rect& cell, size_t budget) {
    const size_t most_layers = std::min(budget, remainder.runs * (kRectangleBytes + kNewValueBytes)) / kLayerBytes;
    const size_t as_layers = find_layers(remainder, most_layers, layers_) ? layers_.size() * kLayerBytes : kNever;
    const size_t as_runs = bytes_as_runs(remainder, std::min(budget, as_layers));
    if (std::min(as_layers, as_runs) > budget) return false;
    update_.bytes += std::min(as_layers, as_runs);
    as_layers < as_runs ? add_layers(remainder, cell) : add_runs(remainder, cell);
    return true;
  }

  // A value costs a request of its own, which the cells that have it are likely to share.
  size_t bytes_as_runs(const Remainder& remainder, size_t budget) {
    size_t bytes = remainder.runs * kPointBytes;
    if (bytes > budget) return kNever;
    values_.clear();
    remainder.each_run([&](uint32_t value, int /*x*/, int /*y*/, int length) {
      bytes += length == 1 ? 0 : kRectangleBytes - kPointBytes;
      if (values_.empty() || values_.back() != value) values_.push_back(value);
      return true;
    });
    if (bytes > budget) return kNever;
    std::ranges::sort(values_);
    values_.erase(std::unique(values_.begin(), values_.end()), values_.end());
    for (const uint32_t value : values_) bytes += kNewValueBytes / ++cells_with_[value];
    return bytes;
  }

  void add_layers(const Remainder& remainder, const Rect& cell) {
    for (const uint32_t value : layers_) {
      Layer& layer = update_.marks[value].layers.emplace_back(Layer{cell, remainder.marked});
      for (int y = 0; layers_.size() > 1 && y < kCellSize; ++y)
        layer.rows[y] = columns_with(remainder.values[y], lowest_bit(value));
    }
  }

  void add_runs(const Remainder& remainder, const Rect& cell) {
    uint32_t last = 0;
    std::vector<Rect>* runs = nullptr;
    remainder.each_run([&](uint32_t value, int x, int y, int length) {
      if (!runs || value != last) runs = &update_.marks[value].runs;
      last = value;
      runs->push_back({cell.x0 + x, cell.y0 + y, cell.x0 + x + length, cell.y0 + y + 1});
      return true;
    });
  }

  const Image& next_;
  const Image* shown_;
  const Link link_;
  Update update_;
  std::unordered_map<uint32_t, size_t> cells_with_;
  // These keep their memory from cell to cell.
  Remainder over_shown_{};
  Remainder over_fill_{};
  std::vector<uint32_t> layers_;
  std::vector<uint32_t> values_;
};

}  // namespace

Update plan_update(const Image& next, const Image* shown, const Rect& area, Link link) {
  Planner planner(next, shown, link);
  for_each_piece(area, kCellSize, kCellSize, [&](const Rect& cell) { return planner.plan(cell), true; });
  return planner.finish();
}

}  // namespace rasterpos::glx
