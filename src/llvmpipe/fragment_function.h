// Calls the fragment function that llvmpipe compiled for the bound state, on blocks of 4 by 4 pixels.
//
// That function shades, tests, blends and counts the pixels of a mask, so a bitmap needs no triangle and no texture.
#pragma once

#include <array>
#include <span>

#include "gallium/mesa.h"
#include "pixels/queue.h"

struct lp_rast_state;
struct lp_rasterizer_task;

namespace rasterpos {

// An image's variant of a fragment shader finds a block's texels in flat inputs from this one on, in memory's order.
inline constexpr unsigned kFirstTexelInput = VARYING_SLOT_VAR0;

// The raster state as the constant inputs of the bound fragment shader.
class RasterInputs {
 public:
  // The position comes first.
  static constexpr size_t kMost = 1 + PIPE_MAX_SHADER_INPUTS;

  void read(const gl_context* ctx);

  [[nodiscard]] std::span<const Vec4> values() const { return {values_.data(), count_}; }
  // The index of kFirstTexelInput, or 0 if the shader does not read it.
  [[nodiscard]] unsigned first_texel() const { return first_texel_; }

 private:
  std::array<Vec4, kMost> values_{};
  size_t count_ = 0;
  unsigned first_texel_ = 0;
};

// All of this lives in the scene.
struct Shading {
  const lp_rast_state* state;
  std::span<const Vec4> inputs;
  unsigned first_texel;
  bool top_row_first;
};

// Whether llvmpipe has this shader bound.
bool is_bound(const gl_context* ctx, const void* fragment_shader);

// These two run on one of llvmpipe's threads, and draw what falls into its tile.
void shade(const lp_rasterizer_task* task, const Shading& shading, const Command& command);
void shade(const lp_rasterizer_task* task, const Shading& shading, const Rect& area, const PlacedImage& image);

}  // namespace rasterpos
