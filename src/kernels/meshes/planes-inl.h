// The planes that interpolate a primitive's values. The order of the float operations is that of llvmpipe's set-up and
// of its fragment function. Included once for each instruction set.
#if defined(RASTERPOS_PLANES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef RASTERPOS_PLANES_INL_H
#undef RASTERPOS_PLANES_INL_H
#else
#define RASTERPOS_PLANES_INL_H
#endif

#include "kernels/meshes/outline-inl.h"

HWY_BEFORE_NAMESPACE();
namespace rasterpos::mesh::HWY_NAMESPACE {

struct Plane {
  Floats origin;
  Floats right;
  Floats down;

  [[nodiscard]] HWY_INLINE Floats at(const Point& point) const {
    return hn::MulAdd(down, point.y, hn::MulAdd(right, point.x, origin));
  }
};

HWY_INLINE Plane level(Floats value) { return {value, floats(0), floats(0)}; }

// The one that has the value at the point.
HWY_INLINE Plane through(Floats value, const Point& point, Floats right, Floats down) {
  return {value - (right * point.x + down * point.y), right, down};
}

template <Shape kShape>
using Corners = std::array<Floats, vertices_of(kShape)>;

template <Shape kShape>
class Slopes;

template <>
class Slopes<Shape::kPoint> {
 public:
  HWY_INLINE explicit Slopes(const Lanes<Shape::kPoint>& /*lanes*/) {}
  [[nodiscard]] static HWY_INLINE Plane plane(const Corners<Shape::kPoint>& values) { return level(values[0]); }
};

template <>
class Slopes<Shape::kLine> {
 public:
  HWY_INLINE explicit Slopes(const Lanes<Shape::kLine>& lanes) {
    const Parallelogram shape = shape_of(lanes);
    gradient_ = shape.gradient;
    scale_ = floats(1) / shape.length_squared;
    // Also with samples, unlike a triangle's.
    const Floats centre = floats(lanes.rules.centre);
    start_ = {lanes.point(0).x - centre, lanes.point(0).y - centre};
  }

  [[nodiscard]] HWY_INLINE Plane plane(const Corners<Shape::kLine>& values) const {
    const Floats back = values[0] - values[1];
    return through(values[0], start_, back * gradient_.x * scale_, back * gradient_.y * scale_);
  }

 private:
  Point start_;
  Point gradient_;
  Floats scale_;
};

template <>
class Slopes<Shape::kTriangle> {
 public:
  HWY_INLINE explicit Slopes(const Lanes<Shape::kTriangle>& lanes) {
    const auto& [a, b, c] = lanes.positions;
    const Point first{a[0] - b[0], a[1] - b[1]};
    const Point last{c[0] - a[0], c[1] - a[1]};
    scale_ = floats(1) / (first.x * last.y - first.y * last.x);
    first_ = {first.x * scale_, first.y * scale_};
    last_ = {last.x * scale_, last.y * scale_};
    const Floats offset = floats(lanes.rules.grid_offset());
    start_ = {a[0] - offset, a[1] - offset};
  }

  [[nodiscard]] HWY_INLINE Plane plane(const Corners<Shape::kTriangle>& values) const {
    const Floats first = values[0] - values[1];
    const Floats last = values[2] - values[0];
    return through(values[0], start_, first * last_.y - last * first_.y, last * first_.x - first * last_.x);
  }

  [[nodiscard]] HWY_INLINE Floats polygon_offset(const Lanes<Shape::kTriangle>& lanes) const {
    const TriangleRules& rules = lanes.rules.triangles;
    if (rules.offset_factor == 0 && rules.offset_units == 0) return floats(0);
    const auto& [a, b, c] = lanes.positions;
    const Floats in_x = hn::Abs(((c[2] - a[2]) * (a[1] - b[1]) - (c[1] - a[1]) * (a[2] - b[2])) * scale_);
    const Floats in_y = hn::Abs(((c[0] - a[0]) * (a[2] - b[2]) - (c[2] - a[2]) * (a[0] - b[0])) * scale_);
    Floats units = floats(rules.offset_units);
    if (rules.scales_units) units *= last_place(hn::Max(hn::Abs(c[2]), hn::Max(hn::Abs(a[2]), hn::Abs(b[2]))));
    const Floats offset = units + hn::IfThenElse(in_x <= in_y, in_y, in_x) * floats(rules.offset_factor);
    const Floats clamp = floats(rules.offset_clamp);
    if (rules.offset_clamp > 0) return hn::IfThenElse(clamp < offset, clamp, offset);
    return rules.offset_clamp < 0 ? hn::IfThenElse(clamp > offset, clamp, offset) : offset;
  }

 private:
  // What the value's last bit is worth, or 0 if that is no normal float.
  static HWY_INLINE Floats last_place(Floats value) {
    constexpr int kMantissaBits = 23;
    const Ints exponent = hn::BitCast(IntTag(), value) & ints(0xff << kMantissaBits);
    return hn::BitCast(FloatTag(), hn::Max(exponent - ints(kMantissaBits << kMantissaBits), ints(0)));
  }

  Point start_;
  // The first and the last edge, over twice the area.
  Point first_;
  Point last_;
  Floats scale_;
};

template <Shape kShape>
class Planes {
 public:
  HWY_INLINE explicit Planes(const Lanes<kShape>& lanes) : lanes_(lanes), slopes_(lanes) {}

  [[nodiscard]] HWY_INLINE Plane depth() const { return of_position(2); }
  [[nodiscard]] HWY_INLINE Plane reciprocal_w() const { return of_position(3); }

  [[nodiscard]] HWY_INLINE Floats polygon_offset() const {
    if constexpr (kShape == Shape::kTriangle) return slopes_.polygon_offset(lanes_);
    return floats(0);
  }

  // Calls use(channel, plane) for those that have a bit. With perspective, a plane gives the value over w.
  template <class Use>
  HWY_INLINE void for_channels(const Input& input, unsigned channels, Use use) const {
    if (input.interpolation == Interpolation::kFlat) {
      const Channels value = lanes_.value(lanes_.rules.first_provokes ? 0 : kVertices - 1, input);
      for (size_t channel = 0; channel < 4; ++channel) use(channel, level(value[channel]));
      return;
    }
    if constexpr (kShape == Shape::kPoint) {
      if (input.is_sprite) return for_sprite_channels(input, use);
    }
    std::array<Channels, kVertices> values;
    for (size_t vertex = 0; vertex < kVertices; ++vertex) values[vertex] = lanes_.value(vertex, input);
    const bool has_perspective = input.interpolation == Interpolation::kPerspective;
#pragma GCC unroll 4
    for (size_t channel = 0; channel < 4; ++channel) {
      if ((channels >> channel & 1) == 0) continue;
      Corners<kShape> corners;
      for (size_t vertex = 0; vertex < kVertices; ++vertex)
        corners[vertex] =
            has_perspective ? values[vertex][channel] * lanes_.positions[vertex][3] : values[vertex][channel];
      use(channel, slopes_.plane(corners));
    }
  }

 private:
  static constexpr size_t kVertices = vertices_of(kShape);

  [[nodiscard]] HWY_INLINE Plane of_position(size_t channel) const {
    Corners<kShape> corners;
    for (size_t vertex = 0; vertex < kVertices; ++vertex) corners[vertex] = lanes_.positions[vertex][channel];
    return slopes_.plane(corners);
  }

  template <class Use>
  HWY_INLINE void for_sprite_channels(const Input& input, Use use) const {
    const Floats weight = input.interpolation == Interpolation::kPerspective ? lanes_.positions[0][3] : floats(1);
    const Floats offset = floats(lanes_.rules.grid_offset());
    const Point centre{lanes_.point(0).x - offset, lanes_.point(0).y - offset};
    const auto weighted = [&](Floats right, Floats down) HWY_ATTR {
      return Plane{through(floats(0.5F), centre, right, down).origin * weight, right * weight, down * weight};
    };
    const Floats step = floats(kOne) / to_floats(width_of(lanes_));
    use(0, weighted(step, floats(0)));
    use(1, weighted(floats(0), lanes_.rules.points.flips_sprite ? hn::Neg(step) : step));
    use(2, level(floats(0)));
    use(3, level(weight));
  }

  const Lanes<kShape>& lanes_;
  Slopes<kShape> slopes_;
};

}  // namespace rasterpos::mesh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
