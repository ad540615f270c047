// A line is a parallelogram: its two ends, each moved to both sides. The order of the float operations is llvmpipe's,
// as the pixels depend on it. Included once for each instruction set.
#if defined(RASTERPOS_LINE_SHAPE_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef RASTERPOS_LINE_SHAPE_INL_H
#undef RASTERPOS_LINE_SHAPE_INL_H
#else
#define RASTERPOS_LINE_SHAPE_INL_H
#endif

#include "kernels/primitives/subpixels-inl.h"

HWY_BEFORE_NAMESPACE();
namespace rasterpos::HWY_NAMESPACE {

struct Parallelogram {
  Subpixel first;
  Subpixel second;
  Subpixel side;
  // The direction in which values are interpolated.
  Point gradient;
  Floats length_squared;

  [[nodiscard]] HWY_INLINE std::array<Subpixel, 4> corners() const {
    return {{{first.x - side.x, first.y - side.y},
             {second.x - side.x, second.y - side.y},
             {second.x + side.x, second.y + side.y},
             {first.x + side.x, first.y + side.y}}};
  }
};

HWY_INLINE Parallelogram rectangle(const LineRules& rules, const Point& from, const Point& to, const Point& back,
                                   Floats length_squared) {
  const Floats scale = floats(rules.width * 0.5F) / hn::Sqrt(length_squared);
  return {snap(from, rules.centre),
          snap(to, rules.centre),
          {snap(hn::Neg(back.y) * scale), snap(back.x * scale)},
          back,
          length_squared};
}

// The diamond-exit rule (OpenGL 4.6, 14.5.1). An end moves along the line, to the border of its pixel, where the
// edge through it would otherwise decide against the rule.
class DiamondExit {
 public:
  // `back` is the line's start less its end.
  HWY_INLINE DiamondExit(const LineRules& rules, const Point& back)
      : back_(back),
        is_flat_(hn::Abs(back.x) >= hn::Abs(back.y)),
        along_(hn::IfThenElse(is_flat_, back.x, back.y)),
        across_(hn::IfThenElse(is_flat_, back.y, back.x)),
        slope_(across_ / along_),
        goes_back_(along_ > floats(0)),
        centre_is_ahead_(rules.bottom_edge ? hn::Not(is_flat_) : hn::FirstN(FloatTag(), 0)) {}

  [[nodiscard]] HWY_INLINE Point start(const Point& point) const {
    const End end = locate(point, false);
    const Mask crosses = hn::And(end.crossing<floats(1), end.crossing> floats(0));
    const Mask is_drawn = hn::Or(end.in_diamond, hn::AndNot(end.past_along, hn::Or(hn::Not(end.past_across), crosses)));
    return moved(point, end, hn::Xor(is_drawn, hn::Not(edge_skips(end))));
  }

  [[nodiscard]] HWY_INLINE Point finish(const Point& point) const {
    const End end = locate(point, true);
    const Mask crosses =
        hn::And(end.crossing < floats(1), choose(is_flat_, end.crossing > floats(0), end.crossing >= floats(0)));
    const Mask is_drawn = hn::AndNot(end.in_diamond, hn::And(end.past_along, hn::Or(end.past_across, crosses)));
    return moved(point, end, hn::Xor(is_drawn, edge_skips(end)));
  }

  [[nodiscard]] HWY_INLINE Parallelogram widen(const LineRules& rules, const Point& from, const Point& to,
                                               Floats length_squared) const {
    const Mask swaps = hn::Xor(is_flat_, goes_back_);
    const Point first{hn::IfThenElse(swaps, to.x, from.x), hn::IfThenElse(swaps, to.y, from.y)};
    const Point second{hn::IfThenElse(swaps, from.x, to.x), hn::IfThenElse(swaps, from.y, to.y)};
    const Ints half =
        hn::ShiftLeft<kSubpixelBits - 1>(hn::ConvertTo(IntTag(), floats(std::max(1.0F, rules.width) + 0.5F)));
    const auto is_flat = hn::RebindMask(IntTag(), is_flat_);
    const Floats gradient = along_ * (floats(1) + slope_ * slope_);
    return {snap(first, rules.centre),
            snap(second, rules.centre),
            {hn::IfThenZeroElse(is_flat, half), hn::IfThenElseZero(is_flat, half)},
            {hn::IfThenElseZero(is_flat_, gradient), hn::IfThenZeroElse(is_flat_, gradient)},
            length_squared};
  }

 private:
  // Relative to the centre of the end's pixel, along the major axis and across it.
  struct End {
    Floats along;
    // Where the line meets the pixel's middle, from 0 to 1.
    Floats crossing;
    Mask in_diamond;
    Mask past_along;
    Mask past_across;
  };

  [[nodiscard]] HWY_INLINE End locate(const Point& point, bool is_finish) const {
    const Floats zero = floats(0);
    const Floats half = floats(0.5F);
    const Point fraction{point.x - hn::Floor(point.x), point.y - hn::Floor(point.y)};
    const Floats along = hn::IfThenElse(is_flat_, fraction.x, fraction.y) - half;
    const Floats fraction_across = hn::IfThenElse(is_flat_, fraction.y, fraction.x);
    Floats across = fraction_across - half;
    if (is_finish) across = hn::IfThenElse(hn::And(across == hn::Neg(half), across_ < zero), half, across);

    const Mask past_x = hn::Xor(hn::IfThenElse(is_flat_, along, across) >= zero, back_.x > zero);
    const Mask past_y = hn::Xor(hn::IfThenElse(is_flat_, across, along) <= zero, back_.y < zero);
    return {along, fraction_across + along * slope_, hn::Abs(along) + hn::Abs(across) < half,
            choose(is_flat_, past_x, past_y), choose(is_flat_, past_y, past_x)};
  }

  // Whether the pixel's centre lies behind the end, as the line goes.
  [[nodiscard]] HWY_INLINE Mask edge_skips(const End& end) const {
    return hn::Xor(goes_back_, choose(centre_is_ahead_, end.along >= floats(0), end.along > floats(0)));
  }

  [[nodiscard]] HWY_INLINE Point moved(const Point& point, const End& end, Mask moves) const {
    const Floats along = hn::IfThenElseZero(moves, hn::IfThenElse(goes_back_, floats(0.5F), floats(-0.5F)) - end.along);
    const Floats across = along * slope_;
    return {point.x + hn::IfThenElse(is_flat_, along, across), point.y + hn::IfThenElse(is_flat_, across, along)};
  }

  Point back_;
  Mask is_flat_;
  Floats along_;
  Floats across_;
  Floats slope_;
  Mask goes_back_;
  Mask centre_is_ahead_;
};

HWY_INLINE Parallelogram line_shape(const LineRules& rules, const Point& from, const Point& to) {
  const Point back{from.x - to.x, from.y - to.y};
  const Floats length_squared = back.x * back.x + back.y * back.y;
  if (rules.rectangular) return rectangle(rules, from, to, back, length_squared);
  const DiamondExit rule(rules, back);
  return rule.widen(rules, rule.start(from), rule.finish(to), length_squared);
}

}  // namespace rasterpos::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
