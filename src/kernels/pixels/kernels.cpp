// Highway compiles this file once for each instruction set.
#include "kernels/pixels/kernels.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/pixels/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "kernels/pixels/loaders-inl.h"

HWY_BEFORE_NAMESPACE();
namespace rasterpos::HWY_NAMESPACE {
namespace {
namespace hn = hwy::HWY_NAMESPACE;

// Calls step(tag, x) for whole vectors, and then for single pixels.
template <class Step>
HWY_INLINE void for_each_vector(int count, Step step) {
  const hn::CappedTag<float, 8> wide;
  const auto lanes = static_cast<int>(hn::Lanes(wide));
  int x = 0;
#pragma GCC unroll 2
  for (; x + lanes <= count; x += lanes) step(wide, x);
  for (; x < count; ++x) step(hn::CappedTag<float, 1>(), x);
}

template <class D, class V = hn::Vec<D>>
HWY_INLINE V apply(D d, V value, Linear linear) {
  return hn::Add(hn::Mul(value, hn::Set(d, linear.scale)), hn::Set(d, linear.bias));
}

// With the operands in this order, NaN becomes 0.
template <class D, class V = hn::Vec<D>>
HWY_INLINE V clamped(D d, V value) {
  return hn::Min(hn::Max(value, hn::Zero(d)), hn::Set(d, 1));
}

// To the nearest even, for a value from 0 to 2^23.
template <class D>
HWY_INLINE auto rounded(D d, hn::Vec<D> value) {
  const hn::RebindToUnsigned<D> u;
  return hn::And(hn::BitCast(u, hn::Add(value, hn::Set(d, 0x1p23F))), hn::Set(u, 0x7fffff));
}

void transform(const float* values, int count, Linear linear, bool clamp, float* result) {
  for_each_vector(count, [=](auto d, int x) HWY_ATTR {
    const auto value = apply(d, hn::LoadU(d, values + x), linear);
    hn::StoreU(clamp ? clamped(d, value) : value, d, result + x);
  });
}

void map(const float* values, int count, const float* table, int size, float* result) {
  alignas(32) std::array<uint32_t, kRun> entries;
  for_each_vector(count, [&](auto d, int x) HWY_ATTR {
    const auto entry = rounded(d, hn::Mul(hn::LoadU(d, values + x), hn::Set(d, static_cast<float>(size - 1))));
    hn::StoreU(entry, hn::RebindToUnsigned<decltype(d)>(), &entries[x]);
  });
#pragma GCC unroll 4
  for (int x = 0; x < count; ++x) result[x] = table[entries[x]];
}

template <bool kTransforms, bool kKeeps>
void pack_values(const float* values, int count, Linear linear, uint32_t places, uint32_t others, uint32_t* words) {
  for_each_vector(count, [=](auto d, int x) HWY_ATTR {
    const hn::RebindToUnsigned<decltype(d)> u;
    auto value = hn::LoadU(d, values + x);
    if constexpr (kTransforms) value = apply(d, value, linear);
    const auto byte = rounded(d, hn::Mul(clamped(d, value), hn::Set(d, 255)));
    hn::StoreU(hn::Or(hn::Mul(byte, hn::Set(u, places)), kKeeps ? hn::LoadU(u, words + x) : hn::Set(u, others)), u,
               words + x);
  });
}

void pack(const float* values, int count, Linear linear, uint32_t places, std::optional<uint32_t> others,
          uint32_t* words) {
  const auto plain = others ? pack_values<false, false> : pack_values<false, true>;
  const auto transformed = others ? pack_values<true, false> : pack_values<true, true>;
  (linear == Linear{} ? plain : transformed)(values, count, linear, places, others.value_or(0), words);
}

template <class Word, int kFields>
void repack_words(const PixelLayout& layout, const uint8_t* HWY_RESTRICT pixels, int count,
                  std::array<uint32_t, 4> places, uint32_t others, uint32_t* HWY_RESTRICT words) {
  std::array<uint32_t, kFields> shifts;
  std::array<uint32_t, kFields> masks;
  std::array<uint32_t, kFields> factors;
  // In fixed point. The largest value is odd, so no result is near a tie.
  constexpr int kFraction = 22;
  for (int i = 0; i < kFields; ++i) {
    shifts[i] = layout.fields[i].shift;
    masks[i] = (1U << layout.fields[i].bits) - 1;
    factors[i] = ((255U << kFraction) + masks[i] / 2) / masks[i];
  }
  for (int x = 0; x < count; ++x) {
    const uint32_t pixel = element_at<Word>(pixels, x);
    uint32_t word = others;
    for (int i = 0; i < kFields; ++i)
      word |= (((pixel >> shifts[i] & masks[i]) * factors[i] + (1U << (kFraction - 1))) >> kFraction) * places[i];
    words[x] = word;
  }
}

void repack(const PixelLayout& layout, const uint8_t* pixels, int count, const std::array<uint32_t, 4>& places,
            uint32_t others, uint32_t* words) {
  with_word_of(layout.swizzle.pixel_bytes, [&](auto word) HWY_ATTR {
    using Word = decltype(word);
    (layout.channels == 3 ? repack_words<Word, 3> : repack_words<Word, 4>)(layout, pixels, count, places, others,
                                                                           words);
  });
}

void interleave(const Channels& channels, int count, float* colors) {
  for_each_vector(count, [=](auto d, int x) HWY_ATTR {
    hn::StoreInterleaved4(hn::LoadU(d, channels[0] + x), hn::LoadU(d, channels[1] + x), hn::LoadU(d, channels[2] + x),
                          hn::LoadU(d, channels[3] + x), d, colors + ptrdiff_t{4} * x);
  });
}

// As encode_depth() does.
void encode_depths(const float* values, int count, Linear linear, DepthFormat format, uint32_t* words) {
  if (format == DepthFormat::kUnorm32) {
    for (int x = 0; x < count; ++x) words[x] = encode_depth(values[x] * linear.scale + linear.bias, format);
    return;
  }
  if (format == DepthFormat::kFloat32) return transform(values, count, linear, true, reinterpret_cast<float*>(words));
  const float most = format == DepthFormat::kUnorm16 ? 65535 : 16777215;
  const int shift = format == DepthFormat::kUnorm24High ? 8 : 0;
  for_each_vector(count, [=](auto d, int x) HWY_ATTR {
    const hn::RebindToUnsigned<decltype(d)> u;
    const auto depth = hn::Mul(clamped(d, apply(d, hn::LoadU(d, values + x), linear)), hn::Set(d, most));
    hn::StoreU(
        hn::ShiftLeftSame(hn::BitCast(u, hn::ConvertTo(hn::RebindToSigned<decltype(d)>(), hn::Round(depth))), shift), u,
        words + x);
  });
}

void look_up(const uint8_t* HWY_RESTRICT indices, int count, const uint32_t* HWY_RESTRICT table,
             uint32_t* HWY_RESTRICT words) {
#pragma GCC unroll 8
  for (int x = 0; x < count; ++x) words[x] = table[indices[x]];
}

constexpr Kernels kKernels{swap_bytes, load_planes, load_indices, transform,     map,
                           pack,       repack,      interleave,   encode_depths, look_up};

}  // namespace
}  // namespace rasterpos::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
const rasterpos::Kernels& rasterpos::kernels_for(InstructionSet set) { RASTERPOS_RETURN_FOR(set, kKernels); }
#endif
