// The little linear algebra that the position needs. Matrices are column-major, as in GL.
#pragma once

#include <array>
#include <cfloat>
#include <cmath>
#include <cstring>

namespace rasterpos {

using Vec4 = std::array<float, 4>;

// One copy: 32-bit x86 would store four floats singly, and stall when it reads them as one.
inline Vec4 load(const float* values) {
  Vec4 vector;
  std::memcpy(vector.data(), values, sizeof vector);
  return vector;
}

inline void store(const Vec4& vector, float* values) { std::memcpy(values, vector.data(), sizeof vector); }

inline float dot(const Vec4& a, const Vec4& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3]; }

// Sums in the order of Mesa's fixed-function vertex shader, and so rounds as it does.
inline Vec4 transform(const float* matrix, const Vec4& v) {
  Vec4 result;
  for (int i = 0; i < 4; ++i) {
    result[i] = matrix[i] * v[0] + matrix[4 + i] * v[1] + matrix[8 + i] * v[2] + matrix[12 + i] * v[3];
  }
  return result;
}

// The size of the terms that transform() sums. Its rounding error follows this, not the result.
inline Vec4 term_magnitudes(const float* matrix, const Vec4& v) {
  Vec4 result{};
  for (int column = 0; column < 4; ++column) {
    for (int i = 0; i < 4; ++i) result[i] += std::fabs(matrix[4 * column + i] * v[column]);
  }
  return result;
}

// NaN becomes 0.
inline float saturate(float value) { return value > 0 ? (value < 1 ? value : 1.0F) : 0.0F; }

inline Vec4 saturate(const Vec4& v) { return {saturate(v[0]), saturate(v[1]), saturate(v[2]), saturate(v[3])}; }

inline float eye_distance(const Vec4& eye) { return std::sqrt(eye[0] * eye[0] + eye[1] * eye[1] + eye[2] * eye[2]); }

}  // namespace rasterpos
