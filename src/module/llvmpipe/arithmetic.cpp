// Relies on the order of the operations in lp_build_pow(), and on LLVM fusing a product and a sum wherever it can.
#include "module/llvmpipe/arithmetic.h"

#include <algorithm>
#include <bit>
#include <cmath>

extern "C" {
#include "compiler/nir/nir_constant_expressions.h"
#include "gallivm/lp_bld_arit.h"
}

namespace rasterpos {
namespace {

constexpr int kFractionBits = 23;
constexpr int kExponentBias = 127;

bool is_ordinary(uint32_t bits) { return (bits << 1) == 0 || std::isnormal(std::bit_cast<float>(bits)); }

float product_and_sum(float a, float b, float addend) {
  return llvm_fuses() ? std::fmaf(a, b, addend) : a * b + addend;
}

// The even and the odd powers are summed apart, each from its highest.
float polynomial(std::span<const double> coefficients, float x) {
  std::array<float, 2> sums{};
  for (size_t i = coefficients.size(); i-- > 0;)
    sums[i % 2] = product_and_sum(x * x, sums[i % 2], static_cast<float>(coefficients[i]));
  return product_and_sum(sums[1], x, sums[0]);
}

float log2_of_positive(float x) {
  const int exponent = (std::bit_cast<int32_t>(x) >> kFractionBits) - kExponentBias;
  const auto mantissa = std::bit_cast<float>(std::bit_cast<int32_t>(x) - (exponent << kFractionBits));
  const float ratio = (mantissa - 1) / (mantissa + 1);
  return product_and_sum(ratio, polynomial(lp_build_log2_polynomial, ratio * ratio), static_cast<float>(exponent));
}

float exp2_of(float x) {
  x = std::clamp(x, -126.99999F, 128.0F);
  const float whole = std::floor(x);
  return std::bit_cast<float>((static_cast<int>(whole) + kExponentBias) << kFractionBits) *
         polynomial(lp_build_exp2_polynomial, x - whole);
}

float power(float base, float exponent) {
  if (base < 0 || !is_fusing_known()) return NAN;
  return base == 0 ? 0 : exp2_of(log2_of_positive(base) * exponent);
}

// Where NIR's own arithmetic is llvmpipe's.
std::optional<uint32_t> folded(nir_op operation, std::span<const uint32_t> sources) {
  constexpr std::array kSame{nir_op_fmul,  nir_op_fadd,  nir_op_fneg,  nir_op_fdiv,   nir_op_frcp,  nir_op_fabs,
                             nir_op_fsqrt, nir_op_frsq,  nir_op_feq32, nir_op_fneu32, nir_op_flt32, nir_op_fge32,
                             nir_op_i2f32, nir_op_b2f32, nir_op_b2i32, nir_op_iadd,   nir_op_isub,  nir_op_imul,
                             nir_op_ineg,  nir_op_ishl,  nir_op_ishr,  nir_op_ushr,   nir_op_iand,  nir_op_ior,
                             nir_op_ixor,  nir_op_inot,  nir_op_ieq32, nir_op_ine32,  nir_op_ilt32, nir_op_ige32,
                             nir_op_ult32, nir_op_uge32, nir_op_imin,  nir_op_imax,   nir_op_umin,  nir_op_umax};
  if (std::ranges::find(kSame, operation) == kSame.end()) return std::nullopt;
  std::array<nir_const_value, 2> values{};
  std::array<nir_const_value*, 2> pointers{values.data(), &values[1]};
  for (size_t i = 0; i < sources.size(); ++i) values[i].u32 = sources[i];
  nir_const_value result{};
  nir_eval_const_opcode(operation, &result, 1, 32, pointers.data(), 0);
  return result.u32;
}

std::optional<uint32_t> unchecked_result(nir_op operation, std::span<const uint32_t> sources) {
  const auto number = [&](size_t index) { return std::bit_cast<float>(sources[index]); };
  switch (operation) {
    case nir_op_mov: return sources[0];
    case nir_op_b32csel: return sources[sources[0] != 0 ? 1 : 2];
    case nir_op_fpow: return std::bit_cast<uint32_t>(power(number(0), number(1)));
    case nir_op_fmin:
    case nir_op_fmax:
      // Which of two zeros wins depends on what gallivm knows of the sources.
      if (number(0) == number(1) && sources[0] != sources[1]) return std::nullopt;
      return sources[(number(0) < number(1)) == (operation == nir_op_fmin) ? 0 : 1];
    default: return folded(operation, sources);
  }
}

}  // namespace

std::optional<uint32_t> exact_result(nir_op operation, std::span<const uint32_t> sources) {
  const auto fits = [](nir_alu_type type, uint32_t bits) {
    return nir_alu_type_get_base_type(type) != nir_type_float || is_ordinary(bits);
  };
  const nir_op_info& info = nir_op_infos[operation];
  assert(sources.size() == info.num_inputs);
  for (size_t i = 0; i < sources.size(); ++i) {
    if (!fits(info.input_types[i], sources[i])) return std::nullopt;
  }
  const std::optional<uint32_t> result = unchecked_result(operation, sources);
  return result && fits(info.output_type, *result) ? result : std::nullopt;
}

}  // namespace rasterpos
