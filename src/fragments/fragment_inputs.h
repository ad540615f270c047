// Where a fragment shader finds the raster state.
//
// Mesa's image lowering samples at texture coordinate 0, and for glDrawPixels replaces the primary colour with the
// result. rasterpos_prepare_fragment_shader() first moves the shader's own uses of both to generic inputs, which no
// raster fragment defines.
#pragma once

#include "gallium/mesa.h"

namespace rasterpos {

// What the image supplies. The values are those of st_fp_variant_key::rasterpos.
enum class ImageRole : uint8_t { kCoverage = 1, kColor, kDepth };

inline constexpr unsigned kRasterTexcoordSlot = VARYING_SLOT_VAR0;
inline constexpr unsigned kRasterColorSlot = kRasterTexcoordSlot + MAX_TEXTURE_COORD_UNITS;

}  // namespace rasterpos
