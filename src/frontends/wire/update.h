// Turns the picture that a server has into the next one, exactly, in few bytes of core X.
//
// A frame of CAD is mostly background, with few colours. So each cell that has changed starts from a base, which is
// either what the server has there or a fill with the cell's commonest pixel. What remains is the XOR of the base and
// the new pixels, and is drawn with X's XOR function in the cheaper of two forms:
//
// - Each pixel or run that is not zero, grouped by value over the whole frame. This suits sparse lines.
// - One-bit layers. The values of a cell are XOR-sums of a few of them: one for two colours, at most eight for shades
//   of grey. Each of those gets a bitmap of the pixels that contain it.
//
// A cell for which neither pays is sent as a plain image.
#pragma once

#include <map>
#include <span>

#include "frontends/wire/cells.h"
#include "frontends/wire/link.h"

namespace rasterpos::wire {

struct Layer {
  Rect cell;
  // The leftmost pixel is the lowest bit.
  std::array<uint32_t, kCellSize> rows;
};

// Where one value is to be XORed in. Each list goes through the cells in reading order.
struct Marks {
  // Each is one row high.
  std::vector<Rect> runs;
  std::vector<Layer> layers;
};

// The sizes of X's requests and their parts.
inline constexpr size_t kPointBytes = 4;
inline constexpr size_t kRectangleBytes = 8;
inline constexpr size_t kImageHeaderBytes = 24;
inline constexpr size_t kNewValueBytes = 28;
inline constexpr size_t kLayerBytes = kImageHeaderBytes + 8 + size_t{4} * kCellSize;

inline size_t cost_of_marks(size_t bytes, LinkKind link) { return link == LinkKind::kSlow ? bytes : bytes / 2; }

struct PricedCell {
  Rect area;
  size_t cost;
};

// The marks come after the fills.
struct Update {
  std::vector<Rect> images;
  std::map<uint32_t, std::vector<Rect>> fills;
  std::map<uint32_t, Marks> marks;
  // The cells that these touch, one by one and joined into rows.
  std::vector<PricedCell> cells;
  std::vector<Rect> changed;
  // Estimates of what is sent, and of what the link has to carry for it.
  size_t bytes = 0;
  size_t cost = 0;
};

// `shown` is null if we do not know what the server has.
Update plan_update(const Image& next, const Image* shown, const Rect& area, LinkKind link);

struct Cell {
  Rect area;
  // Whether the server has the pixels of `shown` there.
  bool is_known;
};

// It leaves out the rest once the cost has reached the budget.
Update plan_cells(const Image& next, const Image& shown, std::span<const Cell> cells, LinkKind link,
                  size_t budget = SIZE_MAX);

}  // namespace rasterpos::wire
