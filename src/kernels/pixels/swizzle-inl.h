// Pixels of one to four bytes, to colour words, and their scale and bias. Included once for each instruction set.
#if defined(RASTERPOS_SWIZZLE_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef RASTERPOS_SWIZZLE_INL_H
#undef RASTERPOS_SWIZZLE_INL_H
#else
#define RASTERPOS_SWIZZLE_INL_H
#endif

#include <hwy/highway.h>

#include <cstring>
#include <utility>

#include "kernels/pixels/writers.h"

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

inline void swizzle_rows(const Swizzle& unswapped, const PixelRows& rows, Surface colors) {
  Swizzle swizzle = unswapped;
  for (uint8_t& source : swizzle.source) {
    if (rows.swapped_element != 1 && source < Swizzle::kZero) source = rows.swapped_element - 1 - source;
  }
  const PixelRows pixels = rows.joined(swizzle.pixel_bytes, colors.stride == ptrdiff_t{rows.width} * 4);
  const int done = swizzle_vectors(swizzle, pixels, colors);
  for (int y = 0; y < pixels.height && done < pixels.width; ++y) {
    const uint8_t* rest = pixels.origin + y * pixels.stride + ptrdiff_t{done} * swizzle.pixel_bytes;
    swizzle_one_by_one(swizzle, rest, pixels.width - done, colors.at(done, y, 4));
  }
}

template <int kByte, class D>
HWY_INLINE hn::Vec<D> scale_bias_byte(D d, hn::Vec<D> words, const ScaleBias& transfer) {
  const hn::RebindToFloat<D> f;
  const auto byte = hn::ConvertTo(f, hn::And(hn::ShiftRight<8 * kByte>(words), hn::Set(d, 0xff)));
  const auto scaled = hn::Mul(hn::Mul(byte, hn::Set(f, 1.0F / 255)), hn::Set(f, transfer.scale[kByte]));
  const auto value = hn::Add(scaled, hn::Set(f, transfer.bias[kByte]));
  const auto clamped = hn::IfThenElseZero(hn::Gt(value, hn::Zero(f)), hn::Min(value, hn::Set(f, 1)));
  // As encode_unorm8() rounds.
  const auto rounded = hn::Add(hn::Mul(clamped, hn::Set(f, 255)), hn::Set(f, 8388608.0F));
  return hn::ShiftLeft<8 * kByte>(hn::And(hn::BitCast(d, rounded), hn::Set(d, 0xff)));
}

// Returns the first pixel that is left.
template <class D>
HWY_INLINE int scale_bias_vectors(D d, const ScaleBias& transfer, int32_t* row, int x, int width) {
  for (const auto lanes = static_cast<int>(hn::Lanes(d)); x + lanes <= width; x += lanes) {
    const auto words = hn::LoadU(d, row + x);
    const auto low = hn::Or(scale_bias_byte<0>(d, words, transfer), scale_bias_byte<1>(d, words, transfer));
    const auto high = hn::Or(scale_bias_byte<2>(d, words, transfer), scale_bias_byte<3>(d, words, transfer));
    hn::StoreU(hn::Or(low, high), d, row + x);
  }
  return x;
}

inline void scale_bias_rows(const ScaleBias& transfer, Surface colors, int width, int height) {
  if (colors.stride == ptrdiff_t{width} * 4) width *= std::exchange(height, 1);
  for (int y = 0; y < height; ++y) {
    auto* row = reinterpret_cast<int32_t*>(colors.at(0, y, 4));
    const int done = scale_bias_vectors(hn::CappedTag<int32_t, 8>(), transfer, row, 0, width);
    scale_bias_vectors(hn::CappedTag<int32_t, 1>(), transfer, row, done, width);
  }
}

}  // namespace rasterpos::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
