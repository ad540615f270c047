#include "module/passes/value.h"

#include <algorithm>
#include <bit>
#include <cmath>

extern "C" {
#include "compiler/nir/nir_constant_expressions.h"
}

namespace rasterpos::pass {
namespace {

using Kind = Value::Kind;

// llvmpipe takes denormal numbers for 0, and has its own ways with what is not a number.
bool is_ordinary(uint32_t bits) {
  const auto number = std::bit_cast<float>(bits);
  return (bits << 1) == 0 || std::isnormal(number);
}

// Where NIR's arithmetic is llvmpipe's, bit for bit.
std::optional<uint32_t> fold(nir_op operation, std::span<const Value> sources) {
  constexpr std::array kExact{nir_op_fadd,  nir_op_fmul,   nir_op_fdiv,  nir_op_frcp,  nir_op_fneg,  nir_op_fabs,
                              nir_op_feq32, nir_op_fneu32, nir_op_flt32, nir_op_fge32, nir_op_i2f32, nir_op_b2f32,
                              nir_op_b2i32, nir_op_iadd,   nir_op_isub,  nir_op_imul,  nir_op_ineg,  nir_op_ishl,
                              nir_op_ishr,  nir_op_ushr,   nir_op_iand,  nir_op_ior,   nir_op_ixor,  nir_op_inot,
                              nir_op_ieq32, nir_op_ine32,  nir_op_ilt32, nir_op_ige32, nir_op_ult32, nir_op_uge32,
                              nir_op_imin,  nir_op_imax,   nir_op_umin,  nir_op_umax};
  if (std::ranges::find(kExact, operation) == kExact.end()) return std::nullopt;
  const auto is_float = [](nir_alu_type type) { return nir_alu_type_get_base_type(type) == nir_type_float; };
  const nir_op_info& info = nir_op_infos[operation];
  std::array<nir_const_value, 2> values{};
  std::array<nir_const_value*, 2> pointers{values.data(), &values[1]};
  for (size_t i = 0; i < sources.size(); ++i) {
    if (is_float(info.input_types[i]) && !is_ordinary(sources[i].bits)) return std::nullopt;
    values[i].u32 = sources[i].bits;
  }
  nir_const_value result{};
  nir_eval_const_opcode(operation, &result, 1, 32, pointers.data(), 0);
  return !is_float(info.output_type) || is_ordinary(result.u32) ? std::optional(result.u32) : std::nullopt;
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
