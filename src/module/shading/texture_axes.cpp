#include "module/shading/texture_axes.h"

namespace rasterpos::shading {
namespace {

Value fraction_of(Value value) { return value - value.floor(); }

// gallivm wraps the coordinate where it cannot mask the index.
bool wraps_first(const Axis& axis) { return axis.repeats && !axis.has_power_of_two; }

Value in_texels(const Axis& axis, Value coordinate) {
  return axis.is_normalized ? coordinate * axis.size.to_floats() : coordinate;
}

Taps around(const Axis& axis, Value index, Value weight) {
  const Value last = axis.size - 1;
  if (!axis.repeats) return {clamp(index, last), clamp(min(index, last) + 1, last), weight};
  const Value zero = index.constant(0);
  const Value first = axis.has_power_of_two ? index & last : select(is_less(index, zero), last, min(index, last));
  return {first, select(is_equal(first, last), zero, first + 1), weight};
}

}  // namespace

Value nearest_texel(const Axis& axis, Value coordinate) {
  constexpr double kBelowOne = 1 - 0x1p-24;
  if (wraps_first(axis)) coordinate = min(fraction_of(coordinate), coordinate.constant(kBelowOne));
  const Value texels = in_texels(axis, coordinate);
  const Value last = axis.size - 1;
  return axis.repeats && axis.has_power_of_two ? texels.floor().truncated() & last : clamp(texels.truncated(), last);
}

Taps taps_for_bytes(const Axis& axis, Value coordinate) {
  if (wraps_first(axis)) coordinate = fraction_of(coordinate);
  const Value scaled = axis.is_normalized ? coordinate * (axis.size << 8).to_floats() : coordinate * 256;
  const Value fixed = scaled.rounded() - 128;
  return around(axis, fixed >> 8, fixed & 0xff);
}

Taps taps_for_floats(const Axis& axis, Value coordinate) {
  if (wraps_first(axis)) coordinate = fraction_of(coordinate);
  Value texels = in_texels(axis, coordinate);
  texels = axis.repeats ? texels - 0.5 : max(min(texels, axis.size.to_floats()) - 0.5, texels.constant(0));
  const Value whole = texels.floor();
  if (axis.repeats) return around(axis, whole.truncated(), texels - whole);
  const Value first = texels.truncated();
  return {first, min(first + 1, axis.size - 1), texels - whole};
}

}  // namespace rasterpos::shading
