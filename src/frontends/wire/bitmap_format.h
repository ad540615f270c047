// How an X server lays out an image of one bit for each pixel.
#pragma once

#include <cstdint>
#include <cstring>

namespace rasterpos::wire {

struct BitmapFormat {
  int row_alignment = 4;
  bool high_bit_first = false;
  // Reverses the bytes of a unit, where the order of bytes is not that of bits.
  int byte_flip = 0;

  [[nodiscard]] int row_bytes(int width) const {
    return (width + 8 * row_alignment - 1) / (8 * row_alignment) * row_alignment;
  }

  [[nodiscard]] bool is_set(const uint8_t* row, int x) const {
    return (row[x / 8 ^ byte_flip] >> (high_bit_first ? 7 - x % 8 : x % 8) & 1) != 0;
  }

  // 32 pixels, the leftmost in the lowest bit.
  void store(uint32_t pixels, uint8_t* word) const {
    if (!high_bit_first && byte_flip == 0) return static_cast<void>(std::memcpy(word, &pixels, sizeof pixels));
    for (int byte = 0; byte < 4; ++byte) {
      const auto eight = static_cast<uint8_t>(pixels >> 8 * byte);
      word[byte ^ byte_flip] = high_bit_first ? reversed(eight) : eight;
    }
  }

 private:
  static uint8_t reversed(uint8_t bits) {
    unsigned result = 0;
    for (int bit = 0; bit < 8; ++bit) result |= (bits >> bit & 1U) << (7 - bit);
    return static_cast<uint8_t>(result);
  }
};

}  // namespace rasterpos::wire
