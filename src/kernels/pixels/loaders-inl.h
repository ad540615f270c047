// Source pixels of each type, to floats or indices. These are plain loops, which the compiler vectorises: that reads
// no byte beyond a row. Included once for each instruction set.
#if defined(RASTERPOS_LOADERS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef RASTERPOS_LOADERS_INL_H
#undef RASTERPOS_LOADERS_INL_H
#else
#define RASTERPOS_LOADERS_INL_H
#endif

#include <hwy/highway.h>

#include <cstring>
#include <limits>

#include "kernels/pixels/kernels.h"

HWY_BEFORE_NAMESPACE();
namespace rasterpos::HWY_NAMESPACE {

enum class Half : uint16_t {};

template <class T>
HWY_INLINE T element_at(const uint8_t* bytes, ptrdiff_t index) {
  T value;
  std::memcpy(&value, bytes + index * sizeof value, sizeof value);
  return value;
}

// Five bits of exponent and ten of mantissa. No step makes a denormal, which the thread may flush to zero.
HWY_INLINE float from_small_float(uint32_t bits) {
  const uint32_t normal = (bits << 13) + (bits >= 0x7c00 ? 224U << 23 : 112U << 23);
  return bits < 0x400 ? static_cast<float>(static_cast<int32_t>(bits)) * 0x1p-24F : std::bit_cast<float>(normal);
}

// Equations 2.1 and 2.2.
template <class T>
HWY_INLINE float to_float(T value) {
  if constexpr (std::is_same_v<T, float>) {
    return value;
  } else if constexpr (std::is_same_v<T, Half>) {
    const auto bits = static_cast<uint32_t>(value);
    return std::bit_cast<float>(std::bit_cast<uint32_t>(from_small_float(bits & 0x7fff)) | (bits & 0x8000) << 16);
  } else {
    // A depth of 24 bits has to come back as it was read.
    using Real = std::conditional_t<sizeof(T) == 4, double, float>;
    const auto real = static_cast<float>(static_cast<Real>(value) * (Real{1} / std::numeric_limits<T>::max()));
    return std::is_signed_v<T> && real < -1 ? -1 : real;
  }
}

template <class T, int kChannels>
void load_channels(const uint8_t* HWY_RESTRICT pixels, int count, Plane* HWY_RESTRICT planes) {
  for (ptrdiff_t x = 0; x < count; ++x) {
    for (int i = 0; i < kChannels; ++i) planes[i][x] = to_float(element_at<T>(pixels, x * kChannels + i));
  }
}

template <class T>
void load_elements(int channels, const uint8_t* pixels, int count, Planes& planes) {
  switch (channels) {
    case 1: return load_channels<T, 1>(pixels, count, planes.data());
    case 2: return load_channels<T, 2>(pixels, count, planes.data());
    case 3: return load_channels<T, 3>(pixels, count, planes.data());
    default: return load_channels<T, 4>(pixels, count, planes.data());
  }
}

// Calls visit with a value of the unsigned type of this size.
template <class Visit>
HWY_INLINE void with_word_of(int bytes, Visit visit) {
  bytes == 1 ? visit(uint8_t{}) : bytes == 2 ? visit(uint16_t{}) : visit(uint32_t{});
}

template <class Word>
void load_field(const uint8_t* HWY_RESTRICT pixels, int count, Field field, float* HWY_RESTRICT plane) {
  const uint32_t most = (1U << field.bits) - 1;
  for (int x = 0; x < count; ++x) {
    const auto value = static_cast<int32_t>(uint32_t{element_at<Word>(pixels, x)} >> field.shift & most);
    plane[x] = static_cast<float>(value) / static_cast<float>(most);
  }
}

inline void load_float_11_and_10(const uint8_t* HWY_RESTRICT pixels, int count, Plane* HWY_RESTRICT planes) {
  for (int x = 0; x < count; ++x) {
    const auto word = element_at<uint32_t>(pixels, x);
    planes[0][x] = from_small_float(word << 4 & 0x7ff0);
    planes[1][x] = from_small_float(word >> 7 & 0x7ff0);
    planes[2][x] = from_small_float(word >> 17 & 0x7fe0);
  }
}

inline void load_shared_exponent(const uint8_t* HWY_RESTRICT pixels, int count, Plane* HWY_RESTRICT planes) {
  for (int x = 0; x < count; ++x) {
    const auto word = element_at<uint32_t>(pixels, x);
    const auto unit = std::bit_cast<float>(((word >> 27) + 127 - 24) << 23);
    for (int i = 0; i < 3; ++i) planes[i][x] = static_cast<float>(static_cast<int32_t>(word >> 9 * i & 0x1ff)) * unit;
  }
}

inline void load_planes(const PixelLayout& layout, const uint8_t* pixels, int count, Planes& planes) {
  switch (layout.element) {
    case Element::kUnsigned8: return load_elements<uint8_t>(layout.channels, pixels, count, planes);
    case Element::kSigned8: return load_elements<int8_t>(layout.channels, pixels, count, planes);
    case Element::kUnsigned16: return load_elements<uint16_t>(layout.channels, pixels, count, planes);
    case Element::kSigned16: return load_elements<int16_t>(layout.channels, pixels, count, planes);
    case Element::kUnsigned32: return load_elements<uint32_t>(layout.channels, pixels, count, planes);
    case Element::kSigned32: return load_elements<int32_t>(layout.channels, pixels, count, planes);
    case Element::kHalf: return load_elements<Half>(layout.channels, pixels, count, planes);
    case Element::kFloat: return load_elements<float>(layout.channels, pixels, count, planes);
    case Element::kFloat11And10: return load_float_11_and_10(pixels, count, planes.data());
    case Element::kSharedExponent: return load_shared_exponent(pixels, count, planes.data());
    case Element::kFields:
      return with_word_of(layout.swizzle.pixel_bytes, [&](auto word) HWY_ATTR {
        for (int i = 0; i < layout.channels; ++i)
          load_field<decltype(word)>(pixels, count, layout.fields[i], planes[i].data());
      });
    case Element::kOther: {
      std::array<Vec4, kRun> colors;
      layout.unpack(colors.data(), pixels, count);
      return load_channels<float, 4>(reinterpret_cast<const uint8_t*>(colors.data()), count, planes.data());
    }
  }
}

template <class T>
void load_index(const uint8_t* HWY_RESTRICT pixels, int count, IndexArithmetic arithmetic,
                uint8_t* HWY_RESTRICT indices) {
  if constexpr (std::is_integral_v<T>) {
    // A negative index is shifted with its sign, and keeps that in the end.
    using Wide = std::conditional_t<std::is_signed_v<T>, int32_t, uint32_t>;
    const int left = std::clamp(arithmetic.shift, 0, 8);
    const int right = -std::clamp(arithmetic.shift, -31, 0);
    const uint32_t kept = std::is_unsigned_v<T> && arithmetic.shift < -31 ? 0 : ~0U;
    for (ptrdiff_t x = 0; x < count; ++x) {
      const auto index = static_cast<uint32_t>(Wide{element_at<T>(pixels, x)} >> right);
      indices[x] = ((index & kept) << left) + arithmetic.offset;
    }
  } else {
    const float factor = std::ldexp(1.0F, std::clamp(arithmetic.shift, -64, 64));
    for (int x = 0; x < count; ++x) {
      // A float that is larger has a low byte of 0.
      const float index = to_float(element_at<T>(pixels, x)) * factor;
      indices[x] =
          static_cast<uint32_t>(static_cast<int32_t>(std::fabs(index) < 0x1p31F ? index : 0)) + arithmetic.offset;
    }
  }
}

inline void load_indices(const PixelLayout& layout, const uint8_t* pixels, int count, IndexArithmetic arithmetic,
                         uint8_t* indices) {
  switch (layout.element) {
    case Element::kSigned8: return load_index<int8_t>(pixels, count, arithmetic, indices);
    case Element::kUnsigned16: return load_index<uint16_t>(pixels, count, arithmetic, indices);
    case Element::kSigned16: return load_index<int16_t>(pixels, count, arithmetic, indices);
    case Element::kUnsigned32: return load_index<uint32_t>(pixels, count, arithmetic, indices);
    case Element::kSigned32: return load_index<int32_t>(pixels, count, arithmetic, indices);
    case Element::kHalf: return load_index<Half>(pixels, count, arithmetic, indices);
    case Element::kFloat: return load_index<float>(pixels, count, arithmetic, indices);
    default: break;
  }
  // A byte, alone or among those of a depth.
  const ptrdiff_t size = layout.swizzle.pixel_bytes;
  const uint8_t* byte = pixels + layout.swizzle.source[0];
  for (int x = 0; x < count; ++x) indices[x] = arithmetic.applied_to(byte[x * size]);
}

inline void swap_bytes(const uint8_t* HWY_RESTRICT bytes, int count, int element, uint8_t* HWY_RESTRICT swapped) {
  if (element == 2) {
    for (ptrdiff_t i = 0; i < count / 2; ++i) {
      const auto half = std::rotl(element_at<uint16_t>(bytes, i), 8);
      std::memcpy(swapped + 2 * i, &half, sizeof half);
    }
    return;
  }
  for (ptrdiff_t i = 0; i < count / 4; ++i) {
    const uint32_t word = __builtin_bswap32(element_at<uint32_t>(bytes, i));
    std::memcpy(swapped + 4 * i, &word, sizeof word);
  }
}

}  // namespace rasterpos::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
