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

#include "frontends/glx/wire/x_image.h"

namespace rasterpos::glx {

inline constexpr int kCellSize = 32;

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

// The marks come after the fills.
struct Update {
  std::vector<Rect> images;
  std::map<uint32_t, std::vector<Rect>> fills;
  std::map<uint32_t, Marks> marks;
  // The cells that these touch.
  std::vector<Rect> changed;
  // An estimate.
  size_t bytes = 0;
};

// Over a fast link, the time to plan and to draw counts too. There every cell starts from a fill, and a form must
// save most of its bytes.
enum class Link : uint8_t { kFast, kSlow };

// `shown` is null if we do not know what the server has.
Update plan_update(const Image& next, const Image* shown, const Rect& area, Link link);

}  // namespace rasterpos::glx
