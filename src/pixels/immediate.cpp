#include "pixels/immediate.h"

#include <cstring>
#include <functional>

namespace rasterpos {

void draw_image_now(const Writers& writers, const Tile& tile, const Fragments& fragments, const PlacedImage& image) {
  const Rect area = intersect(fragments.area, tile.owned);
  if (area.empty()) return;
  if (fragments.ops.only_store() && !fragments.ops.rgb565) {
    resample(image, area, tile.color.from(area.x0, area.y0, 4));
    return;
  }
  // Small enough to stay in the first-level cache.
  constexpr int kWidth = 512;
  constexpr int kHeight = 8;
  std::array<std::array<uint32_t, kWidth>, kHeight> buffer;
  const Surface colors{reinterpret_cast<uint8_t*>(buffer.data()), sizeof buffer[0]};
  for_each_piece(area, kWidth, kHeight, [&](const Rect& piece) {
    resample(image, piece, colors);
    writers.image(tile, {fragments.ops, piece, fragments.depth}, colors);
    return true;
  });
}

void move_pixels(const PixelRows& from, Surface to, int pixel_bytes) {
  // Start at the end that the block moves towards, so that no row is overwritten before it is read.
  const bool last_row_first = std::greater<const uint8_t*>()(to.origin, from.origin) == (to.stride > 0);
  for (int i = 0; i < from.height; ++i) {
    const int y = last_row_first ? from.height - 1 - i : i;
    std::memmove(to.at(0, y, 0), from.origin + y * from.stride, static_cast<size_t>(from.width) * pixel_bytes);
  }
}

}  // namespace rasterpos
