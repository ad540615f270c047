#include "kernels/pixels/immediate.h"

#include <cstring>
#include <functional>

namespace rasterpos {
namespace {

// Calls write(piece, words) for pieces that are small enough to stay in the first-level cache.
template <class Write>
void for_each_converted_piece(const PlacedImage& image, const Rect& area, Write write) {
  constexpr int kWords = 4096;
  alignas(64) std::array<uint32_t, kWords> buffer;
  if (area.empty()) return;
  const int width = std::min(area.width(), kWords / 2);
  const Surface words{reinterpret_cast<uint8_t*>(buffer.data()), ptrdiff_t{4} * width};
  for_each_piece(area, width, kWords / width, [&](const Rect& piece) {
    resample(image, piece, words);
    write(piece, words);
    return true;
  });
}

}  // namespace

void draw_image_now(const Writers& writers, const Tiles& tiles, const Fragments& fragments, const PlacedImage& image) {
  const Tile& first = tiles.first;
  const Rect area = intersect(fragments.area, first.owned);
  const bool stores_words = fragments.ops.only_store() && !fragments.ops.rgb565;
  if (stores_words && first.samples == 1 && tiles.more_count == 0) {
    if (!area.empty()) resample(image, area, first.color.from(area.x0, area.y0, 4));
    return;
  }
  for_each_converted_piece(image, area, [&](const Rect& piece, Surface colors) {
    tiles.write({fragments.ops, piece, fragments.depth}, [&](const Tile& tile, const Fragments& each) {
      if (!stores_words) return writers.image(tile, each, colors);
      for (int sample = 0; sample < tile.samples; ++sample) {
        move_pixels({colors.origin, colors.stride, piece.width(), piece.height()},
                    tile.of_sample(sample).color.from(piece.x0, piece.y0, 4), 4);
      }
    });
  });
}

void draw_depths_now(const Writers& writers, const Tiles& tiles, const Fragments& fragments, uint32_t color,
                     const PlacedImage& image) {
  for_each_converted_piece(image, intersect(fragments.area, tiles.first.owned), [&](const Rect& piece, Surface depths) {
    tiles.write({fragments.ops, piece},
                [&](const Tile& tile, const Fragments& each) { writers.depths(tile, each, color, depths); });
  });
}

void merge_now(const Writers& writers, const Tile& tile, int pixel_bytes, const PlacedImage& image, int shift,
               uint64_t bits) {
  for_each_converted_piece(image, tile.owned, [&](const Rect& piece, Surface words) {
    for (int sample = 0; sample < tile.samples; ++sample)
      writers.merge(tile.of_sample(sample).depth, pixel_bytes, piece, words, shift, bits);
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
