#include "module/shading/mip_levels.h"

namespace rasterpos::shading {
namespace {

constexpr int kMantissaBits = 23;
constexpr int kExponentBias = 127;

Value exponent_of(Value number) {
  return (without_low_bits(number.as_integers(), kMantissaBits) & 0xff) - kExponentBias;
}

// It is a straight line between two powers of two.
Value rough_log2(Value number) {
  const Value mantissa = (number.as_integers() & ((1 << kMantissaBits) - 1)) | number.constant(1).as_integers();
  return (exponent_of(number) - 1).to_floats() + mantissa.as_floats();
}

}  // namespace

Value squared_scale(std::span<const Value, 2> coordinates, std::span<const Value, 2> sizes) {
  const unsigned lanes = coordinates[0].lanes();
  // A quad's lanes get the steps of s to the right and downwards, and then those of t.
  const auto paired = [&](std::span<const Value, 2> values, bool takes_neighbours) {
    const auto source = [&](unsigned i) {
      return i / 4 * 4 + (takes_neighbours ? 1 + i % 2 : 0) + (i % 4 < 2 ? 0 : lanes);
    };
    return values[0].shuffled(lanes, source, values[1]);
  };
  const Value neighbours = paired(coordinates, true);
  const Value steps = neighbours - paired(coordinates, false);
  const Value texels = steps * paired(sizes, false).to_floats();
  const Value squares = texels * texels;
  const Value sums = squares + squares.shuffled(lanes, [](unsigned i) { return i ^ 2U; });
  const Value across = sums.shuffled(lanes, [](unsigned i) { return i & ~3U; });
  return max(across, sums.shuffled(lanes, [](unsigned i) { return (i & ~3U) + 1; }));
}

MipLevels choose_levels(Value squared_scale, pipe_tex_mipfilter filter, Value first_level, Value last_level) {
  const auto among_levels = [&](Value level) { return min(max(level, first_level), last_level); };
  // gallivm's comparisons are true of what is not a number.
  const auto exceeds = [](Value value, double limit) {
    return value.with(LLVMBuildFCmp(value.builder(), LLVMRealUGT, value.get(), value.constant(limit).get(), ""));
  };
  if (filter == PIPE_TEX_MIPFILTER_NONE) return {exceeds(squared_scale, 1), first_level, {}};
  if (filter == PIPE_TEX_MIPFILTER_NEAREST)
    return {exceeds(squared_scale, 1), among_levels(((exponent_of(squared_scale) + 1) >> 1) + first_level), {}};

  const Value detail = rough_log2(squared_scale) * 0.5;
  const Value whole = detail.floor();
  const Value level = whole.truncated() + first_level;
  const Value has_next = is_less(first_level - 1, level) & is_less(level, last_level);
  return {exceeds(detail, 0), among_levels(level),
          select(has_next, ((detail - whole) * 256).truncated(), level.constant(0))};
}

}  // namespace rasterpos::shading
