// How the channels of a texel are unpacked and filtered, in gallivm's arithmetic.
#pragma once

#include <optional>

#include "module/shading/texel_loads.h"

namespace rasterpos::shading {

// Channels of floats. Those of a format of bytes are 16-bit integers instead: the first vector has bytes 0 and 2 of
// each lane, and the second bytes 1 and 3.
using Texel = std::array<Value, 4>;

class TexelFormat {
 public:
  // For up to four equal channels: unsigned bytes, 16-bit fractions, half floats or floats.
  static std::optional<TexelFormat> of(pipe_format format);

  [[nodiscard]] unsigned bytes() const { return description_->block.bits / 8; }
  [[nodiscard]] bool has_bytes() const { return channel_.size == 8; }

  // Two neighbours that were loaded as one.
  [[nodiscard]] std::array<Words, 2> split(const Words& pair) const;
  [[nodiscard]] Texel unpack(const Words& words) const;
  // A weight for bytes is in 256ths, and may be 256.
  [[nodiscard]] Texel mix(const Texel& first, const Texel& second, Value weight) const;
  // One of PIPE_SWIZZLE_X to PIPE_SWIZZLE_1, of the colour, as a float.
  [[nodiscard]] Value component(const Texel& texel, unsigned swizzle) const;

 private:
  TexelFormat(const struct util_format_description* description, util_format_channel_description channel)
      : description_(description), channel_(channel) {}

  [[nodiscard]] Value to_float(Value word, unsigned shift) const;

  const struct util_format_description* description_;
  util_format_channel_description channel_;
};

}  // namespace rasterpos::shading
