#include "module/passes/value.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "module/llvmpipe/arithmetic.h"

namespace rasterpos::pass {
namespace {

using Kind = Value::Kind;

std::optional<uint32_t> fold(nir_op operation, std::span<const Value> sources) {
  std::array<uint32_t, 4> bits{};
  assert(sources.size() <= bits.size());
  std::ranges::transform(sources, bits.begin(), &Value::bits);
  return exact_result(operation, std::span(bits).first(sources.size()));
}

Value transformed(Coordinate coordinate, double scale, double bias) {
  coordinate.scale *= scale;
  coordinate.bias = coordinate.bias * scale + bias;
  coordinate.error_per_input =
      coordinate.error_per_input * std::abs(scale) + kRoundingError * std::abs(coordinate.scale);
  coordinate.error = coordinate.error * std::abs(scale) + kRoundingError * std::abs(coordinate.bias);
  return {Kind::kCoordinate, 0, coordinate};
}

std::optional<Value> with_one_known(nir_op operation, const Value& value, uint32_t bits, bool is_second) {
  const double number = std::bit_cast<float>(bits);
  // A texel is finite and not negative.
  if (value.kind == Kind::kTexel && operation == nir_op_fmul && number == 0) return Value{Kind::kUniform};
  if (value.kind != Kind::kCoordinate) return std::nullopt;
  switch (operation) {
    case nir_op_fadd: return transformed(value.coordinate, 1, number);
    case nir_op_fmul: return transformed(value.coordinate, number, 0);
    case nir_op_fdiv: return is_second ? transformed(value.coordinate, 1 / number, 0) : Value{};
    default: return Value{};
  }
}

// All ways of dropping a fraction agree, as a coordinate that is used lies inside its texture.
Value from_coordinate(nir_op operation, const Value& value) {
  switch (operation) {
    case nir_op_fneg: return value.kind == Kind::kCoordinate ? transformed(value.coordinate, -1, 0) : Value{};
    case nir_op_ffloor:
    case nir_op_ftrunc: return {Kind::kWhole, 0, value.coordinate};
    case nir_op_f2i32:
    case nir_op_f2u32: return {Kind::kIndex, 0, value.coordinate};
    default: return {};
  }
}

}  // namespace

Value depending_on(std::span<const Value> sources) {
  Value result{Kind::kUniform};
  for (const Value& source : sources) {
    if (source.is_uniform()) continue;
    if (!source.is_from_texel() || (result.is_from_texel() && result.bits != source.bits)) return {};
    result = {Kind::kFromTexel, source.bits};
  }
  return result;
}

Value result_of(nir_op operation, std::span<const Value> sources) {
  if (operation == nir_op_mov) return sources[0];
  if (operation == nir_op_b32csel && sources[0].is_known()) return sources[sources[0].bits != 0 ? 1 : 2];
  if (std::ranges::all_of(sources, &Value::is_known)) {
    const std::optional<uint32_t> bits = fold(operation, sources);
    return bits ? Value::known(*bits) : Value{Kind::kUniform};
  }
  if (sources.size() == 1 && (sources[0].kind == Kind::kCoordinate || sources[0].kind == Kind::kWhole))
    return from_coordinate(operation, sources[0]);
  if (sources.size() == 2 && sources[0].is_known() != sources[1].is_known()) {
    const bool is_second = sources[1].is_known();
    if (const auto result =
            with_one_known(operation, sources[is_second ? 0 : 1], sources[is_second ? 1 : 0].bits, is_second))
      return *result;
  }
  return depending_on(sources);
}

}  // namespace rasterpos::pass
