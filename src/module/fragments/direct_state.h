// Whether the direct writers can do what the GL state asks for, and in their terms.
#pragma once

#include "kernels/pixels/writers.h"
#include "module/gallium/color_index.h"
#include "support/stats.h"

namespace rasterpos {

// What a DirectState and its raster colour take from the raster state.
struct Ink {
  Vec4 color{};
  float depth = 0;
  float fog_coordinate = 0;

  static Ink of(const gl_context* ctx) {
    return {primary_raster_color(ctx), ctx->Current.RasterPos[2], ctx->Fog.Enabled ? ctx->Current.RasterFogCoord : 0};
  }
  bool operator==(const Ink&) const = default;
};

struct DirectState {
  Decline declined = Decline::kNone;
  // Whether the writers could do the rest, given the colour that the fragment function would store.
  bool lacks_only_color = false;
  // Whether colours go unchanged to operations on a buffer of bytes, so that nothing is lost by rounding them first.
  bool bytes_suffice = false;
  ColorOrder order;
  // The area is left to the caller. The operations are known even if only the colour format was declined.
  Fragments fragments;
  // In RGBA order. The caller applies it to the colours.
  std::optional<ScaleBias> fog;

  [[nodiscard]] uint32_t raster_color(const gl_context* ctx) const {
    if (ctx->IndexMode) return pack_channels(stored_index(ctx->Current.RasterIndex), 0, 0, 0xff, order);
    const Vec4 color = load(ctx->Current.RasterColor);
    return encode_color((fog ? fog->applied_to(color) : color).data(), order);
  }
};

// Both after current_target(). The second is for Writers::depths.
DirectState direct_state(const gl_context* ctx);
DirectState direct_state_for_depths(const gl_context* ctx);

}  // namespace rasterpos
