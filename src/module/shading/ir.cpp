#include "module/shading/ir.h"

extern "C" {
#include "gallivm/lp_bld_arit.h"
#include "gallivm/lp_bld_intr.h"
}

namespace rasterpos::ir {
namespace {

using Operation = LLVMValueRef (*)(LLVMBuilderRef, LLVMValueRef, LLVMValueRef, const char*);

Value apply(Operation on_integers, Operation on_floats, Value a, Value b) {
  return a.with((a.type().floating ? on_floats : on_integers)(a.builder(), a.get(), b.get(), ""));
}

LLVMTypeRef type_like(Value value, bool is_floating, unsigned bits, unsigned lanes) {
  const lp_type type = is_floating ? lp_type_float_vec(bits, bits * lanes) : lp_type_int_vec(bits, bits * lanes);
  return lp_build_vec_type(value.gallivm(), type);
}

// An instruction of AVX2's, once for each native vector in the operands.
template <class... Values>
Value natively(const char* intrinsic, LLVMTypeRef result, Value first, Values... others) {
  const unsigned lanes = kNativeBits / first.type().width;
  assert(first.lanes() == lanes || first.lanes() == 2 * lanes);
  const auto from = [&](unsigned start) {
    std::array operands{first.part(start, lanes).get(), others.part(start, lanes).get()...};
    return first.with(lp_build_intrinsic(first.builder(), intrinsic, result, operands.data(), operands.size(), 0));
  };
  const Value low = from(0);
  return first.lanes() == lanes ? low : joined(low, from(lanes));
}

}  // namespace

unsigned Value::lanes() const {
  LLVMTypeRef whole = LLVMTypeOf(value_);
  return LLVMGetTypeKind(whole) == LLVMVectorTypeKind ? LLVMGetVectorSize(whole) : 1;
}

lp_type Value::type() const {
  LLVMTypeRef element = lanes() == 1 ? LLVMTypeOf(value_) : LLVMGetElementType(LLVMTypeOf(value_));
  if (LLVMGetTypeKind(element) == LLVMFloatTypeKind) return lp_type_float_vec(32, 32 * lanes());
  return lp_type_int_vec(LLVMGetIntTypeWidth(element), LLVMGetIntTypeWidth(element) * lanes());
}

Value Value::constant(double number) const {
  return with(type().floating ? lp_build_const_vec(gallivm_, type(), number)
                              : lp_build_const_int_vec(gallivm_, type(), static_cast<long long>(number)));
}

Value Value::as_integers(unsigned bits) const {
  return with(LLVMBuildBitCast(builder(), value_, type_like(*this, false, bits, lp_type_width(type()) / bits), ""));
}

Value Value::as_floats() const {
  return with(LLVMBuildBitCast(builder(), value_, type_like(*this, true, 32, lanes()), ""));
}

Value Value::resized(unsigned bits) const {
  return with(LLVMBuildIntCast2(builder(), value_, type_like(*this, false, bits, lanes()), /*IsSigned=*/0, ""));
}

Value Value::to_floats() const {
  return with(LLVMBuildSIToFP(builder(), value_, type_like(*this, true, 32, lanes()), ""));
}

Value Value::truncated() const {
  return natively("llvm.x86.avx.cvtt.ps2dq.256", type_like(*this, false, 32, kNativeLanes), *this);
}

Value Value::rounded() const {
  return natively("llvm.x86.avx.cvt.ps2dq.256", type_like(*this, false, 32, kNativeLanes), *this);
}

Value Value::floor() const {
  lp_build_context context;
  lp_build_context_init(&context, gallivm_, type());
  return with(lp_build_floor(&context, value_));
}

Value Value::lane(unsigned index) const {
  return with(LLVMBuildExtractElement(builder(), value_, lp_build_const_int32(gallivm_, static_cast<int>(index)), ""));
}

Value Value::repeated(unsigned lanes) const {
  return vector_of({this, 1}).shuffled(lanes, [](unsigned /*lane*/) { return 0; });
}

Value Value::part(unsigned first, unsigned lanes) const {
  return lanes == this->lanes() ? *this : shuffled(lanes, [&](unsigned i) { return first + i; });
}

Value operator+(Value a, Value b) { return apply(LLVMBuildAdd, LLVMBuildFAdd, a, b); }
Value operator-(Value a, Value b) { return apply(LLVMBuildSub, LLVMBuildFSub, a, b); }
Value operator*(Value a, Value b) { return apply(LLVMBuildMul, LLVMBuildFMul, a, b); }
Value operator&(Value a, Value b) { return a.with(LLVMBuildAnd(a.builder(), a.get(), b.get(), "")); }
Value operator|(Value a, Value b) { return a.with(LLVMBuildOr(a.builder(), a.get(), b.get(), "")); }
Value operator<<(Value a, Value b) { return a.with(LLVMBuildShl(a.builder(), a.get(), b.get(), "")); }
Value operator>>(Value a, Value b) { return a.with(LLVMBuildAShr(a.builder(), a.get(), b.get(), "")); }

Value without_low_bits(Value a, int bits) {
  return a.with(LLVMBuildLShr(a.builder(), a.get(), a.constant(bits).get(), ""));
}

Value is_less(Value a, Value b) {
  return a.with(a.type().floating ? LLVMBuildFCmp(a.builder(), LLVMRealOLT, a.get(), b.get(), "")
                                  : LLVMBuildICmp(a.builder(), LLVMIntSLT, a.get(), b.get(), ""));
}

Value is_equal(Value a, Value b) { return a.with(LLVMBuildICmp(a.builder(), LLVMIntEQ, a.get(), b.get(), "")); }

Value any_of(Value conditions) {
  const Value bits = conditions.as_integers(conditions.lanes());
  return bits.with(LLVMBuildIsNotNull(bits.builder(), bits.get(), ""));
}

Value select(Value condition, Value if_true, Value if_false) {
  return condition.with(LLVMBuildSelect(condition.builder(), condition.get(), if_true.get(), if_false.get(), ""));
}

Value min(Value a, Value b) { return select(is_less(a, b), a, b); }
Value max(Value a, Value b) { return select(is_less(b, a), a, b); }

Value multiply_add(Value a, Value b, Value c) {
  return a.with(lp_build_fmuladd(a.builder(), a.get(), b.get(), c.get()));
}

Value rounded_high_product(Value a, Value b) {
  return natively("llvm.x86.avx2.pmul.hr.sw", type_like(a, false, 16, kNativeBits / 16), a, b);
}

Value joined(Value low, Value high) { return low.shuffled(2 * low.lanes(), std::identity(), high); }

Value vector_of(std::span<const Value> scalars) {
  const Value& first = scalars.front();
  LLVMValueRef vector = LLVMGetUndef(LLVMVectorType(LLVMTypeOf(first.get()), scalars.size()));
  for (int i = 0; const Value& scalar : scalars)
    vector =
        LLVMBuildInsertElement(first.builder(), vector, scalar.get(), lp_build_const_int32(first.gallivm(), i++), "");
  return first.with(vector);
}

Value bytes_further(Value pointer, Value offset) {
  LLVMValueRef index = offset.get();
  LLVMTypeRef byte = LLVMInt8TypeInContext(pointer.gallivm()->context);
  return pointer.with(LLVMBuildGEP2(pointer.builder(), byte, pointer.get(), &index, 1, ""));
}

}  // namespace rasterpos::ir
