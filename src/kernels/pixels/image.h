// Where the pixels of a source image are (8.4.4).
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

namespace rasterpos {

// How one pixel is stored.
struct PixelSize {
  int bytes = 0;    // 0: one bit
  int element = 1;  // the unit that GL_UNPACK_SWAP_BYTES reverses
};

struct Unpack {
  int alignment = 1;
  int row_length = 0;
  int skip_pixels = 0;
  int skip_rows = 0;
  bool swap_bytes = false;
  bool lsb_first = false;
};

struct Image {
  const uint8_t* origin = nullptr;  // holds the lower left pixel
  ptrdiff_t stride = 0;
  int width = 0;
  int height = 0;
  int pixel_bytes = 0;
  int swapped_element = 1;
  int first_bit = 0;
  bool lsb_first = false;

  [[nodiscard]] const uint8_t* row(int64_t y) const { return origin + y * stride; }

  [[nodiscard]] bool bit(const uint8_t* in_row, int64_t x) const {
    const int64_t index = first_bit + x;
    return (in_row[index >> 3] >> (lsb_first ? index & 7 : 7 - (index & 7)) & 1) != 0;
  }
};

// The bytes that an image occupies, counted from the caller's pointer.
struct Extent {
  ptrdiff_t begin = 0;
  ptrdiff_t end = 0;
  ptrdiff_t stride = 0;
};

constexpr int64_t row_bytes(int64_t pixels, PixelSize size) {
  return size.bytes == 0 ? (pixels + 7) >> 3 : pixels * size.bytes;
}

// Empty if the image would not fit into any address space. The sizes are positive.
inline std::optional<Extent> measure(int width, int height, PixelSize size, const Unpack& unpack) {
  const int64_t padding = unpack.alignment - 1;
  const int64_t stride = (row_bytes(unpack.row_length > 0 ? unpack.row_length : width, size) + padding) & ~padding;
  const int64_t skipped = size.bytes == 0 ? unpack.skip_pixels >> 3 : row_bytes(unpack.skip_pixels, size);
  ptrdiff_t end = 0;
  if (stride > PTRDIFF_MAX || __builtin_mul_overflow(stride, int64_t{unpack.skip_rows} + height - 1, &end) ||
      __builtin_add_overflow(end, row_bytes(int64_t{unpack.skip_pixels} + width, size), &end)) {
    return std::nullopt;
  }
  return Extent{static_cast<ptrdiff_t>(stride * unpack.skip_rows + skipped), end, static_cast<ptrdiff_t>(stride)};
}

inline Image locate(const uint8_t* pointer, const Extent& extent, int width, int height, PixelSize size,
                    const Unpack& unpack) {
  return {.origin = pointer + extent.begin,
          .stride = extent.stride,
          .width = width,
          .height = height,
          .pixel_bytes = size.bytes,
          .swapped_element = unpack.swap_bytes ? size.element : 1,
          .first_bit = unpack.skip_pixels & 7,
          .lsb_first = unpack.lsb_first};
}

// Of a bitmap, up to its last column with a bit set. Fonts pad their glyphs, some to 32 columns.
int inked_width(const Image& bits);

// Writes the image with no padding, skips or swaps, and the most significant bit first.
void copy_tightly(const Image& image, uint8_t* out);

}  // namespace rasterpos
