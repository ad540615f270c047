#include "module/shading/texel_formats.h"

#include <algorithm>

namespace rasterpos::shading {

std::optional<TexelFormat> TexelFormat::of(pipe_format format) {
  const auto* description = util_format_description(format);
  const int used = util_format_get_first_non_void_channel(format);
  if (description->layout != UTIL_FORMAT_LAYOUT_PLAIN || description->colorspace != UTIL_FORMAT_COLORSPACE_RGB ||
      !description->is_array || !std::has_single_bit(unsigned{description->block.bits}) || used < 0) {
    return std::nullopt;
  }
  const util_format_channel_description& channel = description->channel[used];
  const bool is_fraction =
      channel.normalized && (channel.size == 16 || (channel.size == 8 && channel.type == UTIL_FORMAT_TYPE_UNSIGNED));
  const bool is_float = channel.type == UTIL_FORMAT_TYPE_FLOAT && (channel.size == 16 || channel.size == 32);
  return is_fraction || is_float ? std::optional(TexelFormat(description, channel)) : std::nullopt;
}

std::array<Words, 2> TexelFormat::split(const Words& pair) const {
  if (bytes() < 4) {
    const int bits = 8 * static_cast<int>(bytes());
    return {Words{pair[0] & ((1 << bits) - 1)}, Words{without_low_bits(pair[0], bits)}};
  }
  const unsigned count = bytes() / 4;
  std::array<Words, 2> texels;
  std::copy_n(pair.begin(), count, texels[0].begin());
  std::copy_n(pair.begin() + count, count, texels[1].begin());
  return texels;
}

Value TexelFormat::to_float(Value word, unsigned shift) const {
  if (channel_.size == 32) return word.as_floats();
  if (channel_.type == UTIL_FORMAT_TYPE_SIGNED) {
    const Value number = ((shift == 0 ? word << 16 : word) >> 16).to_floats() * (1.0 / INT16_MAX);
    return max(number, number.constant(-1));
  }
  const Value bits = shift == 0 ? word & UINT16_MAX : without_low_bits(word, 16);
  if (channel_.type == UTIL_FORMAT_TYPE_UNSIGNED) return bits.to_floats() * (1.0 / UINT16_MAX);
  LLVMTypeRef halves = LLVMVectorType(LLVMHalfTypeInContext(word.gallivm()->context), word.lanes());
  return word.with(LLVMBuildFPExt(word.builder(), LLVMBuildBitCast(word.builder(), bits.resized(16).get(), halves, ""),
                                  LLVMTypeOf(word.as_floats().get()), ""));
}

Texel TexelFormat::unpack(const Words& words) const {
  if (has_bytes()) {
    const Value pairs = words[0].as_integers(16);
    return {pairs & 0xff, bytes() == 1 ? Value{} : without_low_bits(pairs, 8)};
  }
  Texel texel;
  for (unsigned i = 0; i < description_->nr_channels; ++i)
    texel[i] = to_float(words[i * channel_.size / 32], i * channel_.size % 32);
  return texel;
}

Texel TexelFormat::mix(const Texel& first, const Texel& second, Value weight) const {
  if (has_bytes()) {
    // Negated, as the 16 bits have no room for a positive 256 << 7.
    const Value negated = (weight.constant(0) - (weight << 7)).as_integers(16);
    weight = negated.shuffled(negated.lanes(), [](unsigned i) { return i & ~1U; });
  }
  Texel mixed;
  for (size_t i = 0; i < mixed.size() && first[i]; ++i) {
    mixed[i] = has_bytes() ? first[i] + rounded_high_product(first[i] - second[i], weight)
                           : multiply_add(weight, second[i] - first[i], first[i]);
  }
  return mixed;
}

Value TexelFormat::component(const Texel& texel, unsigned swizzle) const {
  const unsigned channel = swizzle <= PIPE_SWIZZLE_W ? description_->swizzle[swizzle] : swizzle;
  if (channel > PIPE_SWIZZLE_W) return texel[0].as_integers().as_floats().constant(channel == PIPE_SWIZZLE_1 ? 1 : 0);
  if (!has_bytes()) return texel[channel];
  const Value pairs = texel[channel % 2].as_integers();
  return (channel < 2 ? pairs & UINT16_MAX : without_low_bits(pairs, 16)).to_floats() * (1.0 / UINT8_MAX);
}

}  // namespace rasterpos::shading
