// Which levels of a texture each quad of pixels reads, in gallivm's arithmetic.
#pragma once

#include "module/shading/ir.h"

namespace rasterpos::shading {

using ir::Value;

// The square of the texels that a pixel spans. Like all that follows, it is the same in the four lanes of a quad.
Value squared_scale(std::span<const Value, 2> coordinates, std::span<const Value, 2> sizes);

struct MipLevels {
  Value is_minified;
  Value level;
  // Between levels, that of the next one in 256ths.
  Value weight;
};

MipLevels choose_levels(Value squared_scale, pipe_tex_mipfilter filter, Value first_level, Value last_level);

}  // namespace rasterpos::shading
