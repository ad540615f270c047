#include "frontends/wire/update.h"

#include <bit>
#include <limits>
#include <optional>
#include <unordered_map>
#include <utility>

namespace rasterpos::wire {
namespace {

constexpr size_t kNever = std::numeric_limits<size_t>::max() / 2;
// An image of this width and a cell's height fits into the longest request of a server without BIG-REQUESTS.
constexpr int kWidestImage = 1024;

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

class Planner {
 public:
  Planner(const Image& next, const Image* shown, LinkKind link) : next_(next), shown_(shown), link_(link) {}

  void plan(const Rect& cell, bool is_known) {
    if (is_known && next_.equals(*shown_, cell)) return;
    read_cell(next_, cell, over_fill_.values);
    const bool tries_shown = is_known && link_ != LinkKind::kFast;
    if (tries_shown) subtract_shown(cell);
    if (tries_shown && over_shown_.runs == 0) return;
    append_joining(update_.changed, cell);
    const uint32_t fill = subtract_commonest(cell);

    const Rect changed = tries_shown ? over_shown_.bounds_in(cell) : cell;
    const size_t image_bytes = kImageHeaderBytes + next_.bytes_of(changed.width()) * changed.height();
    const bool fills = !tries_shown || over_fill_.runs < over_shown_.runs;
    if (const auto bytes = add_marks(fills ? over_fill_ : over_shown_, cell, budget_beside(image_bytes))) {
      if (fills) append_joining(update_.fills[fill], cell);
      const size_t all_bytes = *bytes + (fills ? kRectangleBytes : 0);
      add_price(cell, all_bytes, cost_of_marks(all_bytes, link_));
    } else {
      append_joining(update_.images, changed, kWidestImage);
      add_price(cell, image_bytes, cost_of_image(image_bytes, over_fill_.runs));
    }
  }

  [[nodiscard]] size_t cost() const { return update_.cost; }
  Update finish() { return std::move(update_); }

 private:
  // Plain pixels deflate to a few bytes for each edge, which only one or two layers can beat.
  [[nodiscard]] size_t budget_beside(size_t image_bytes) const {
    if (link_ == LinkKind::kFast) return image_bytes / 8;
    return std::min(image_bytes * 3 / 4, link_ == LinkKind::kCompressing ? 2 * kLayerBytes : kNever);
  }

  // The compressor's own time counts too.
  [[nodiscard]] size_t cost_of_image(size_t bytes, int runs) const {
    return link_ == LinkKind::kSlow ? bytes : std::min(bytes, bytes / 32 + size_t{2} * runs);
  }

  void add_price(const Rect& cell, size_t bytes, size_t cost) {
    update_.cells.push_back({cell, cost});
    update_.bytes += bytes;
    update_.cost += cost;
  }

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

  // In the cheaper form. It gives their bytes, or nothing if neither is within the budget.
  std::optional<size_t> add_marks(const Remainder& remainder, const Rect& cell, size_t budget) {
    const size_t most_layers = std::min(budget, remainder.runs * (kRectangleBytes + kNewValueBytes)) / kLayerBytes;
    const size_t as_layers = find_layers(remainder, most_layers, layers_) ? layers_.size() * kLayerBytes : kNever;
    const size_t as_runs = bytes_as_runs(remainder, std::min(budget, as_layers));
    if (std::min(as_layers, as_runs) > budget) return std::nullopt;
    as_layers < as_runs ? add_layers(remainder, cell) : add_runs(remainder, cell);
    return std::min(as_layers, as_runs);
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
  const LinkKind link_;
  Update update_;
  std::unordered_map<uint32_t, size_t> cells_with_;
  // These keep their memory from cell to cell.
  Remainder over_shown_{};
  Remainder over_fill_{};
  std::vector<uint32_t> layers_;
  std::vector<uint32_t> values_;
};

}  // namespace

Update plan_update(const Image& next, const Image* shown, const Rect& area, LinkKind link) {
  Planner planner(next, shown, link);
  for_each_piece(area, kCellSize, kCellSize, [&](const Rect& cell) {
    planner.plan(cell, shown != nullptr);
    return true;
  });
  return planner.finish();
}

Update plan_cells(const Image& next, const Image& shown, std::span<const Cell> cells, LinkKind link, size_t budget) {
  Planner planner(next, &shown, link);
  for (size_t i = 0; i < cells.size() && planner.cost() < budget; ++i) planner.plan(cells[i].area, cells[i].is_known);
  return planner.finish();
}

}  // namespace rasterpos::wire
