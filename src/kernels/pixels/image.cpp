#include "kernels/pixels/image.h"

#include <algorithm>
#include <cstring>

namespace rasterpos {
namespace {

void swap_elements(uint8_t* bytes, size_t count, int element) {
  if (element == 1) return;
  for (size_t i = 0; i < count; i += element) std::reverse(bytes + i, bytes + i + element);
}

}  // namespace

int inked_width(const Image& bits) {
  int width = 0;
  for (int y = 0; y < bits.height; ++y) {
    for (int x = bits.width - 1; x >= width; --x) {
      if (bits.bit(bits.row(y), x)) width = x + 1;
    }
  }
  return width;
}

void copy_tightly(const Image& image, uint8_t* out) {
  const auto length = static_cast<size_t>(row_bytes(image.width, {image.pixel_bytes}));
  const bool bits_move = image.pixel_bytes == 0 && (image.first_bit != 0 || image.lsb_first);
  for (int y = 0; y < image.height; ++y, out += length) {
    if (bits_move) {
      std::memset(out, 0, length);
      for (int x = 0; x < image.width; ++x) out[x >> 3] |= image.bit(image.row(y), x) ? 0x80 >> (x & 7) : 0;
    } else {
      std::memcpy(out, image.row(y), length);
      swap_elements(out, length, image.swapped_element);
    }
  }
}

}  // namespace rasterpos
