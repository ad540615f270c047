// Clipping the raster position as a point (OpenGL 4.6 compatibility profile, 13.7 and 14.7).
#pragma once

#include <algorithm>
#include <bit>
#include <span>

#include "kernels/position/vec4.h"

namespace rasterpos {

struct ViewVolume {
  bool clips_near = true;
  bool clips_far = true;
  bool depth_zero_to_one = false;
};

// The caller may waive kBeside: the point is left of, right of, above or below the volume, and no more.
enum class Containment : unsigned char { kInside, kBeside, kOutside };

// A point within rounding error of the volume is inside. `terms` is what term_magnitudes() gives.
inline Containment locate(const Vec4& clip, const Vec4& terms, const ViewVolume& volume) {
  const float w = clip[3];
  for (const float coordinate : clip) {
    if (!(std::fabs(coordinate) <= FLT_MAX)) return Containment::kOutside;
  }
  if (w <= 0) return Containment::kOutside;

  // The cap keeps a badly conditioned matrix from admitting points that are visibly outside.
  constexpr float kRelativeError = 2 * FLT_EPSILON;
  constexpr float kMostSlack = 1.0F / 4096;
  const auto slack = [&](int axis) { return std::min(kMostSlack * w, kRelativeError * (terms[axis] + terms[3] + w)); };

  const float near = volume.depth_zero_to_one ? 0 : -w;
  if (volume.clips_near && clip[2] < near - slack(2)) return Containment::kOutside;
  if (volume.clips_far && clip[2] > w + slack(2)) return Containment::kOutside;
  const bool beside = std::fabs(clip[0]) > w + slack(0) || std::fabs(clip[1]) > w + slack(1);
  return beside ? Containment::kBeside : Containment::kInside;
}

// False on the volume's surface too, and for what is not a number.
inline bool is_well_inside(const Vec4& clip, bool depth_zero_to_one) {
  const float w = clip[3];
  return std::fabs(clip[0]) < w && std::fabs(clip[1]) < w && clip[2] < w && clip[2] > (depth_zero_to_one ? 0 : -w) &&
         w <= FLT_MAX;
}

// A bit for each of the four sides of the volume that the point is beyond, by more than rounding could change.
inline unsigned sides_passed(const Vec4& clip) {
  const float limit = clip[3] + std::fabs(clip[3]) / 1024 + FLT_MIN;
  return (clip[0] > limit ? 1 : 0) | (-clip[0] > limit ? 2 : 0) | (clip[1] > limit ? 4 : 0) |
         (-clip[1] > limit ? 8 : 0);
}

inline bool inside_planes(const Vec4& point, const float (*planes)[4], unsigned enabled) {
  for (; enabled != 0; enabled &= enabled - 1) {
    if (!(dot(point, load(planes[std::countr_zero(enabled)])) >= 0)) return false;
  }
  return true;
}

// For gl_ClipDistance, and for gl_CullDistance with every bit enabled.
inline bool inside_distances(std::span<const float> distances, unsigned enabled) {
  for (size_t i = 0; i < distances.size(); ++i) {
    if ((enabled >> i & 1) != 0 && !(distances[i] >= 0)) return false;
  }
  return true;
}

}  // namespace rasterpos
