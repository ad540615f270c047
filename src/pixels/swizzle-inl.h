// Pixels of one to four bytes, to colour words. Included once for each instruction set.
#if defined(RASTERPOS_SWIZZLE_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef RASTERPOS_SWIZZLE_INL_H
#undef RASTERPOS_SWIZZLE_INL_H
#else
#define RASTERPOS_SWIZZLE_INL_H
#endif

#include <hwy/highway.h>

#include <cstring>

#include "pixels/writers.h"

HWY_BEFORE_NAMESPACE();
namespace rasterpos::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

inline void swizzle_one_by_one(const Swizzle& swizzle, const uint8_t* pixels, int count, uint8_t* colors) {
  const Swizzle order = swizzle;
  std::array<uint8_t, 6> bytes{};
  bytes[Swizzle::kOne] = 0xff;
  for (int x = 0; x < count; ++x, pixels += order.pixel_bytes, colors += 4) {
    for (int i = 0; i < order.pixel_bytes; ++i) bytes[i] = pixels[i];
    for (int i = 0; i < 4; ++i) colors[i] = bytes[order.source[i]];
  }
}

#if HWY_TARGET == HWY_SCALAR || HWY_TARGET == HWY_EMU128

inline int swizzle_vectors(const Swizzle& /*swizzle*/, const PixelRows& /*pixels*/, Surface /*colors*/) { return 0; }

#else

// Converts the pixels of each row that a 16-byte load reaches without passing the row's end. Returns their number.
inline int swizzle_vectors(const Swizzle& swizzle, const PixelRows& rows, Surface colors) {
  const PixelRows pixels = rows;
  const ptrdiff_t size = swizzle.pixel_bytes;
  if (pixels.width * size < 16) return 0;
  const int count = static_cast<int>((pixels.width * size - 16) / (4 * size) + 1) * 4;

  uint32_t first_index = 0;
  uint32_t index_step = 0;
  uint32_t ones = 0;
  for (int i = 0; i < 4; ++i) {
    const bool constant = swizzle.source[i] >= Swizzle::kZero;
    first_index |= (constant ? 0x80U : swizzle.source[i]) << 8 * i;
    index_step |= (constant ? 0U : swizzle.pixel_bytes) << 8 * i;
    ones |= (swizzle.source[i] == Swizzle::kOne ? 0xffU : 0U) << 8 * i;
  }
  const hn::Full128<uint32_t> words;
  const hn::Full128<uint8_t> d;
  const auto steps = hn::Mul(hn::Iota(words, 0), hn::Set(words, index_step));
  const auto indices = hn::BitCast(d, hn::Add(hn::Set(words, first_index), steps));
  const auto filled = hn::BitCast(d, hn::Set(words, ones));

  for (int y = 0; y < pixels.height; ++y) {
    const uint8_t* in = pixels.origin + y * pixels.stride;
    uint8_t* out = colors.at(0, y, 4);
    for (int x = 0; x < count; x += 4, in += 4 * size, out += 16) {
      hn::StoreU(hn::Or(hn::TableLookupBytesOr0(hn::LoadU(d, in), indices), filled), d, out);
    }
  }
  return count;
}

#endif

inline void swizzle_rows(const Swizzle& swizzle, const PixelRows& rows, Surface colors) {
  PixelRows pixels = rows;
  const ptrdiff_t width = pixels.width;
  if (pixels.stride == width * swizzle.pixel_bytes && colors.stride == width * 4) {
    pixels = {pixels.origin, 0, pixels.width * pixels.height, 1};
  }
  const int done = swizzle_vectors(swizzle, pixels, colors);
  for (int y = 0; y < pixels.height && done < pixels.width; ++y) {
    const uint8_t* rest = pixels.origin + y * pixels.stride + ptrdiff_t{done} * swizzle.pixel_bytes;
    swizzle_one_by_one(swizzle, rest, pixels.width - done, colors.at(done, y, 4));
  }
}

}  // namespace rasterpos::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
