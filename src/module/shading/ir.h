// LLVM's values with C++'s operators. Each operation generates an instruction, for any number of lanes.
#pragma once

#include <algorithm>
#include <bit>
#include <span>

#include "module/llvmpipe/internals.h"

extern "C" {
#include "gallivm/lp_bld_const.h"
}

namespace rasterpos::ir {

// Of AVX2's vectors.
inline constexpr unsigned kNativeBits = 256;
inline constexpr unsigned kNativeLanes = kNativeBits / 32;
inline constexpr unsigned kMostLanes = 2 * kNativeLanes;

// A scalar or a vector, of floats or of signed integers. A number beside it stands for a constant of its type.
class Value {
 public:
  Value() = default;
  Value(gallivm_state* gallivm, LLVMValueRef value) : gallivm_(gallivm), value_(value) {}

  [[nodiscard]] LLVMValueRef get() const { return value_; }
  [[nodiscard]] gallivm_state* gallivm() const { return gallivm_; }
  [[nodiscard]] LLVMBuilderRef builder() const { return gallivm_->builder; }
  [[nodiscard]] Value with(LLVMValueRef value) const { return {gallivm_, value}; }
  explicit operator bool() const { return value_ != nullptr; }

  // A scalar has one.
  [[nodiscard]] unsigned lanes() const;
  [[nodiscard]] lp_type type() const;
  [[nodiscard]] Value constant(double number) const;

  // Of the same bits.
  [[nodiscard]] Value as_integers(unsigned bits = 32) const;
  [[nodiscard]] Value as_floats() const;
  // With or without the high bits of each lane, which are 0.
  [[nodiscard]] Value resized(unsigned bits) const;
  [[nodiscard]] Value to_floats() const;
  // These two give the least integer for what does not fit, as the processor does.
  [[nodiscard]] Value truncated() const;
  [[nodiscard]] Value rounded() const;
  [[nodiscard]] Value floor() const;

  [[nodiscard]] Value lane(unsigned index) const;
  [[nodiscard]] Value repeated(unsigned lanes) const;
  [[nodiscard]] Value part(unsigned first, unsigned lanes) const;

  // The vector whose lane i is lane `source(i)` of this one, followed by `second`.
  template <class Source>
  [[nodiscard]] Value shuffled(unsigned lanes, Source source) const {
    return shuffled(lanes, source, *this);
  }
  template <class Source>
  [[nodiscard]] Value shuffled(unsigned lanes, Source source, Value second) const {
    std::array<LLVMValueRef, LP_MAX_VECTOR_LENGTH> indices{};
    for (unsigned i = 0; i < lanes; ++i) indices[i] = lp_build_const_int32(gallivm_, static_cast<int>(source(i)));
    return with(LLVMBuildShuffleVector(builder(), value_, second.value_, LLVMConstVector(indices.data(), lanes), ""));
  }

 private:
  gallivm_state* gallivm_ = nullptr;
  LLVMValueRef value_ = nullptr;
};

Value operator+(Value a, Value b);
Value operator-(Value a, Value b);
Value operator*(Value a, Value b);
Value operator&(Value a, Value b);
Value operator|(Value a, Value b);
Value operator<<(Value a, Value b);
// It keeps the sign.
Value operator>>(Value a, Value b);
Value without_low_bits(Value a, int bits);
inline Value operator+(Value a, double b) { return a + a.constant(b); }
inline Value operator-(Value a, double b) { return a - a.constant(b); }
inline Value operator*(Value a, double b) { return a * a.constant(b); }
inline Value operator&(Value a, int b) { return a & a.constant(b); }
inline Value operator<<(Value a, int b) { return a << a.constant(b); }
inline Value operator>>(Value a, int b) { return a >> a.constant(b); }

// They give lanes of one bit.
Value is_less(Value a, Value b);
Value is_equal(Value a, Value b);
Value any_of(Value conditions);
Value select(Value condition, Value if_true, Value if_false);

// Of floats, the second if either is not a number.
Value min(Value a, Value b);
Value max(Value a, Value b);
inline Value clamp(Value value, Value most) { return min(max(value, value.constant(0)), most); }
// Fused where the processor can.
Value multiply_add(Value a, Value b, Value c);
// (a * b + 0x4000) >> 15, in lanes of 16 bits.
Value rounded_high_product(Value a, Value b);

Value joined(Value low, Value high);
Value vector_of(std::span<const Value> scalars);
Value bytes_further(Value pointer, Value offset);

}  // namespace rasterpos::ir
