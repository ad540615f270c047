// Vectors of window positions, and llvmpipe's grid of subpixels. Included once for each instruction set.
#if defined(RASTERPOS_SUBPIXELS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef RASTERPOS_SUBPIXELS_INL_H
#undef RASTERPOS_SUBPIXELS_INL_H
#else
#define RASTERPOS_SUBPIXELS_INL_H
#endif

#include <hwy/highway.h>

#include "kernels/primitives/line_batch.h"

HWY_BEFORE_NAMESPACE();
namespace rasterpos::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

using FloatTag = hn::CappedTag<float, LineBatch::kLines>;
using IntTag = hn::RebindToSigned<FloatTag>;
using Floats = hn::Vec<FloatTag>;
using Ints = hn::Vec<IntTag>;
using Mask = hn::Mask<FloatTag>;

inline constexpr int kOne = 1 << kSubpixelBits;

HWY_INLINE Floats floats(float value) { return hn::Set(FloatTag(), value); }
HWY_INLINE Ints ints(int value) { return hn::Set(IntTag(), value); }
HWY_INLINE Mask choose(Mask which, Mask yes, Mask no) { return hn::Or(hn::And(which, yes), hn::AndNot(which, no)); }

// For values that fit. On x86 Highway's takes four more instructions for those that do not.
HWY_INLINE Ints nearest_int(Floats values) {
#if HWY_TARGET == HWY_AVX2
  return Ints{_mm256_cvtps_epi32(values.raw)};
#else
  return hn::NearestInt(values);
#endif
}

HWY_INLINE Ints snap(Floats pixels) { return nearest_int(floats(kOne) * pixels); }

template <class T>
struct Pair {
  T x;
  T y;
};
using Point = Pair<Floats>;
using Subpixel = Pair<Ints>;

HWY_INLINE Subpixel snap(const Point& point, float centre) {
  return {snap(point.x - floats(centre)), snap(point.y - floats(centre))};
}

// Whether an edge has the pixels whose centres lie on it. It is given by its start less its end, in y and in x.
HWY_INLINE hn::Mask<IntTag> owns_its_pixels(Ints dcdx, Ints dcdy, bool bottom_edge) {
  const Ints zero = ints(0);
  return hn::Or(dcdx < zero, hn::And(dcdx == zero, bottom_edge ? dcdy < zero : dcdy > zero));
}

// Both ends are included.
struct PixelBoxes {
  Ints x0, x1, y0, y1;
};

// The pixels whose centres can be inside a shape that reaches from `low` to `high`.
HWY_INLINE PixelBoxes centres_between(const Subpixel& low, const Subpixel& high, bool bottom_edge) {
  const auto pixel = [](Ints subpixel, int bias)
                         HWY_ATTR { return hn::ShiftRight<kSubpixelBits>(subpixel + ints(bias)); };
  const int down = bottom_edge ? 1 : 0;
  return {pixel(low.x, kOne - 1), pixel(high.x, -1), pixel(low.y, kOne - 1 + down), pixel(high.y, down - 1)};
}

}  // namespace rasterpos::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
