// What is known of one 32-bit value of a fragment shader, over all the pixels of a triangle.
#pragma once

#include <span>

#include "module/passes/facts.h"

namespace rasterpos::pass {

// The most by which rounding changes a float, relative to its size.
inline constexpr double kRoundingError = 0x1p-24;

// An input times a scale, plus a bias. The shader's floats miss that by at most `error_per_input * |input| + error`.
struct Coordinate {
  Input input;
  double scale = 1;
  double bias = 0;
  double error_per_input = 0;
  double error = 0;
  bool operator==(const Coordinate&) const = default;
};

struct Value {
  enum class Kind : uint8_t {
    // Nothing is known.
    kVarying,
    // It is `bits` everywhere.
    kKnown,
    // It is the same everywhere.
    kUniform,
    kCoordinate,
    // The whole part of `coordinate`, as a float and as an integer.
    kWhole,
    kIndex,
    // It depends only on byte `bits` of the pixel's texel. The first is that byte as it is sampled.
    kTexel,
    kFromTexel,
  };
  Kind kind = Kind::kVarying;
  uint32_t bits = 0;
  Coordinate coordinate{};

  static Value known(uint32_t bits) { return {Kind::kKnown, bits}; }
  [[nodiscard]] bool is_known() const { return kind == Kind::kKnown; }
  [[nodiscard]] bool is_uniform() const { return is_known() || kind == Kind::kUniform; }
  [[nodiscard]] bool is_from_texel() const { return kind == Kind::kTexel || kind == Kind::kFromTexel; }
};

// Of an operation that takes one value from each source.
Value result_of(nir_op operation, std::span<const Value> sources);

// Of anything that depends on nothing but these.
Value depending_on(std::span<const Value> sources);

}  // namespace rasterpos::pass
