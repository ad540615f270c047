// Highway compiles this file once for each instruction set.
#include "kernels/pixels/resolve.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/pixels/resolve.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include <algorithm>
#include <array>
#include <cmath>

HWY_BEFORE_NAMESPACE();
namespace rasterpos::HWY_NAMESPACE {
namespace {
namespace hn = hwy::HWY_NAMESPACE;

// In floats and in this order, as Mesa's shader does it. Their errors decide where the mean is halfway between values.
template <class D, class V = hn::Vec<D>>
HWY_INLINE V mean(D d, const std::array<V, 4>& samples) {
  const hn::RebindToFloat<D> f;
  V pixels = hn::Zero(d);
  for (int shift = 0; shift < 32; shift += 8) {
    auto sum = hn::Zero(f);
    for (const V& sample : samples)
      sum = sum + hn::ConvertTo(f, hn::ShiftRightSame(sample, shift) & hn::Set(d, 0xff)) * hn::Set(f, 1.0F / 255);
    pixels = pixels | hn::ShiftLeftSame(hn::NearestInt(sum * hn::Set(f, 0.25F) * hn::Set(f, 255)), shift);
  }
  return pixels;
}

template <class D>
HWY_INLINE void resolve(D d, const uint8_t* first, ptrdiff_t plane, uint32_t opaque, uint8_t* pixels) {
  std::array<hn::Vec<D>, 4> samples;
  for (ptrdiff_t i = 0; i < 4; ++i) samples[i] = hn::LoadU(d, reinterpret_cast<const int32_t*>(first + i * plane));
  const auto differences = (samples[0] ^ samples[1]) | (samples[0] ^ samples[2]) | (samples[0] ^ samples[3]);
  const auto result = hn::AllTrue(d, differences == hn::Zero(d)) ? samples[0] : mean(d, samples);
  hn::StoreU(result | hn::Set(d, static_cast<int32_t>(opaque)), d, reinterpret_cast<int32_t*>(pixels));
}

void resolve_row(const uint8_t* samples, ptrdiff_t plane, int count, uint32_t opaque, uint8_t* pixels) {
  const hn::CappedTag<int32_t, 8> wide;
  const auto lanes = static_cast<ptrdiff_t>(hn::Lanes(wide));
  ptrdiff_t x = 0;
  for (; x + lanes <= count; x += lanes) resolve(wide, samples + 4 * x, plane, opaque, pixels + 4 * x);
  for (; x < count; ++x) resolve(hn::CappedTag<int32_t, 1>(), samples + 4 * x, plane, opaque, pixels + 4 * x);
}

template <class D>
HWY_INLINE void copy_depths(D d, const int32_t* source, DepthFormat format, uint32_t bits, int32_t* target) {
  const auto merged = [&](uint32_t mask, auto set, auto clear)
                          HWY_ATTR { return clear ^ ((set ^ clear) & hn::Set(d, static_cast<int32_t>(mask))); };
  auto words = hn::LoadU(d, source);
  if (format != DepthFormat::kUnorm32) {
    constexpr int kLargest = 0xffffff;
    const hn::RebindToFloat<D> f;
    const int shift = format == DepthFormat::kUnorm24High ? 8 : 0;
    const auto depths = hn::ConvertTo(f, hn::ShiftRightSame(words, shift) & hn::Set(d, kLargest)) *
                        hn::Set(f, static_cast<float>(1.0 / kLargest));
    const auto rounded = hn::NearestInt(hn::Min(depths, hn::Set(f, 1)) * hn::Set(f, kLargest));
    words = merged(depth_bits(format), hn::ShiftLeftSame(rounded, shift), words);
  }
  hn::StoreU(bits == UINT32_MAX ? words : merged(bits, words, hn::LoadU(d, target)), d, target);
}

void copy_depth_row(const uint8_t* source, DepthFormat format, int count, uint32_t bits, uint8_t* target) {
  const hn::CappedTag<int32_t, 8> wide;
  const auto lanes = static_cast<int>(hn::Lanes(wide));
  const auto* from = reinterpret_cast<const int32_t*>(source);
  auto* to = reinterpret_cast<int32_t*>(target);
  int x = 0;
  for (; x + lanes <= count; x += lanes) copy_depths(wide, from + x, format, bits, to + x);
  for (; x < count; ++x) copy_depths(hn::CappedTag<int32_t, 1>(), from + x, format, bits, to + x);
}

}  // namespace
}  // namespace rasterpos::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
rasterpos::ResolveRow rasterpos::resolver_for(InstructionSet set) { RASTERPOS_RETURN_FOR(set, resolve_row); }

rasterpos::CopyDepthRow rasterpos::depth_copier_for(InstructionSet set) { RASTERPOS_RETURN_FOR(set, copy_depth_row); }

void rasterpos::resolve_fields(std::span<const Field> fields, int pixel_bytes, const uint8_t* samples, ptrdiff_t plane,
                               int count, uint8_t* pixels) {
  // llvmpipe rounds to whole bytes, and then drops the bits that a field lacks.
  const int wide_bits = fields[0].bits <= 8 ? 8 : 16;
  const auto mean = [&](const std::array<uint32_t, 4>& words) {
    uint32_t pixel = 0;
    for (const Field& field : fields) {
      const uint32_t largest = (1U << field.bits) - 1;
      const auto scale = static_cast<float>(largest);
      float sum = 0;
      for (const uint32_t word : words) sum += static_cast<float>(word >> field.shift & largest) * (1 / scale);
      const auto wide = static_cast<uint32_t>(std::rint(sum * 0.25F * static_cast<float>((1U << wide_bits) - 1)));
      pixel |= wide >> (wide_bits - field.bits) << field.shift;
    }
    return pixel;
  };
  const auto each = [&]<class Word>(Word* results) {
    for (int x = 0; x < count; ++x) {
      std::array<uint32_t, 4> words{};
      for (int i = 0; i < 4; ++i) words[i] = reinterpret_cast<const Word*>(samples + i * plane)[x];
      results[x] = static_cast<Word>(std::ranges::count(words, words[0]) == 4 ? words[0] : mean(words));
    }
  };
  pixel_bytes == 2 ? each(reinterpret_cast<uint16_t*>(pixels)) : each(reinterpret_cast<uint32_t*>(pixels));
}
#endif
