// What a shader makes of each value of a texel's bytes. Its own compiled code is asked, so nothing is computed twice.
#pragma once

#include "kernels/pixels/pixel_layout.h"
#include "module/passes/placement.h"

namespace rasterpos::pass {

using ByteTables = std::array<std::array<uint8_t, 256>, 4>;

// A colour word is the texel's bytes in this order, each through its table.
struct TexelMap {
  Swizzle swizzle;
  ByteTables tables{};
  bool needs_tables = false;
  // A fragment whose alpha comes out below this has been discarded.
  uint8_t least_alpha = 0;
};

// `unblended` is a variant of the same shader that only stores its colours, which have 8 bits.
std::optional<TexelMap> map_texels(const Facts& facts, const lp_fragment_shader_variant* unblended,
                                   const Recolouring& recolouring, const Placement& placement, const Rect& box);

}  // namespace rasterpos::pass
