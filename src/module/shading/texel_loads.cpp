#include "module/shading/texel_loads.h"

extern "C" {
#include "gallivm/lp_bld_flow.h"
}

namespace rasterpos::shading {
namespace {

using ir::kNativeLanes;

Value load_unaligned(Value address, LLVMTypeRef type) {
  LLVMValueRef pointer = LLVMBuildBitCast(address.builder(), address.get(), LLVMPointerType(type, 0), "");
  LLVMValueRef loaded = LLVMBuildLoad2(address.builder(), type, pointer, "");
  LLVMSetAlignment(loaded, 1);
  return address.with(loaded);
}

// The even and the odd elements of both, without leaving a half of a native vector.
std::array<Value, 2> unzipped(Value first, Value second) {
  const auto taking = [&](unsigned parity) {
    const auto source = [&](unsigned i) { return i / 4 * 4 + i % 2 * 2 + parity + (i % 4 < 2 ? 0 : kNativeLanes); };
    return first.shuffled(kNativeLanes, source, second);
  };
  return {taking(0), taking(1)};
}

Words load_native(std::span<const Value> addresses, unsigned bytes) {
  LLVMContextRef context = addresses[0].gallivm()->context;
  const auto load = [&](unsigned lane) {
    return load_unaligned(addresses[lane], bytes == 16 ? LLVMVectorType(LLVMInt32TypeInContext(context), 4)
                                                       : LLVMIntTypeInContext(context, 8 * bytes));
  };
  if (bytes <= 4) {
    std::array<Value, kNativeLanes> lanes;
    for (unsigned i = 0; i < kNativeLanes; ++i) lanes[i] = load(i);
    return {ir::vector_of(lanes).resized(32)};
  }
  if (bytes == 8) {
    const auto pairs = [&](unsigned i) {
      return ir::vector_of(std::array{load(i), load(i + 1), load(i + 4), load(i + 5)}).as_integers();
    };
    const Value first = pairs(0);
    const auto [low, high] = unzipped(first, pairs(2));
    return {low, high};
  }
  std::array<Value, 4> rows;
  for (unsigned i = 0; i < rows.size(); ++i) {
    const Value low = load(i);
    rows[i] = ir::joined(low, load(i + 4));
  }
  const auto [first_even, first_odd] = unzipped(rows[0], rows[1]);
  const auto [second_even, second_odd] = unzipped(rows[2], rows[3]);
  const auto [word0, word2] = unzipped(first_even, second_even);
  const auto [word1, word3] = unzipped(first_odd, second_odd);
  return {word0, word1, word2, word3};
}

}  // namespace

// Through memory, which is the shortest way. Unless the loads are volatile, LLVM turns them into extractions.
Offsets::Offsets(Value offsets) : lanes_(offsets.lanes()) {
  gallivm_state* gallivm = offsets.gallivm();
  LLVMTypeRef word = LLVMInt32TypeInContext(gallivm->context);
  LLVMValueRef memory = lp_build_alloca_undef(gallivm, LLVMTypeOf(offsets.get()), "offsets");
  LLVMSetVolatile(LLVMBuildStore(gallivm->builder, offsets.get(), memory), 1);
  LLVMValueRef words = LLVMBuildBitCast(gallivm->builder, memory, LLVMPointerType(word, 0), "");
  for (unsigned i = 0; i < lanes_; ++i) {
    LLVMValueRef index = lp_build_const_int32(gallivm, static_cast<int>(i));
    LLVMValueRef scalar =
        LLVMBuildLoad2(gallivm->builder, word, LLVMBuildGEP2(gallivm->builder, word, words, &index, 1, ""), "");
    LLVMSetVolatile(scalar, 1);
    scalars_[i] = offsets.with(scalar).resized(8 * sizeof(void*));
  }
}

Words Offsets::load(Value base, unsigned bytes) const {
  assert(std::has_single_bit(bytes) && bytes <= kMostLoadedBytes);
  std::array<Value, ir::kMostLanes> addresses;
  for (unsigned i = 0; i < lanes_; ++i) addresses[i] = ir::bytes_further(base, scalars_[i]);
  Words words = load_native(addresses, bytes);
  if (lanes_ == kNativeLanes) return words;
  const Words more = load_native(std::span(addresses).subspan(kNativeLanes), bytes);
  for (size_t i = 0; i < words.size() && words[i]; ++i) words[i] = ir::joined(words[i], more[i]);
  return words;
}

}  // namespace rasterpos::shading
