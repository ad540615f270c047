#include "kernels/pixels/placement.h"

#include <utility>

namespace rasterpos {
namespace {

bool is_drawable(const Axis& axis) { return std::isfinite(axis.origin) && std::isfinite(axis.zoom) && axis.zoom != 0; }

std::pair<int, int> covered_span(const Axis& axis, int begin, int end) {
  if (!is_drawable(axis) || end <= begin) return {begin, begin};
  const auto first_pixel_from = [&](int64_t edge) {
    const double position = axis.origin + axis.zoom * static_cast<double>(edge) - 0.5;
    return static_cast<int>(round_up(std::clamp<double>(position, begin, end)));
  };
  const int a = first_pixel_from(axis.first);
  const int b = first_pixel_from(axis.first + axis.count);
  return {std::min(a, b), std::max(a, b)};
}

Axis trim(const Axis& axis, int begin, int end) {
  if (!is_drawable(axis)) return {axis.origin, axis.zoom, axis.first, 0};
  const double a = (begin - axis.origin) / axis.zoom;
  const double b = (end - axis.origin) / axis.zoom;
  const auto existing = [&](double n) {
    return static_cast<int64_t>(
        std::clamp(n, static_cast<double>(axis.first), static_cast<double>(axis.first + axis.count)));
  };
  const int64_t first = existing(std::floor(std::min(a, b)));
  return {axis.origin, axis.zoom, first,
          static_cast<int>(std::max(existing(std::ceil(std::max(a, b))), first) - first)};
}

}  // namespace

Rect Placement::covered(const Rect& bounds) const {
  const auto [x0, x1] = covered_span(x, bounds.x0, bounds.x1);
  const auto [y0, y1] = covered_span(y, bounds.y0, bounds.y1);
  return {x0, y0, x1, y1};
}

Placement Placement::trimmed(const Rect& bounds) const {
  return {trim(x, bounds.x0, bounds.x1), trim(y, bounds.y0, bounds.y1)};
}

}  // namespace rasterpos
