// Calls the fragment function that llvmpipe compiled for the bound state, on blocks of 4 by 4 pixels.
//
// That function shades, tests, blends and counts the pixels of a mask, so a bitmap needs no triangle and no texture.
#pragma once

#include <array>
#include <span>

#include "kernels/pixels/queue.h"
#include "module/gallium/mesa.h"

struct lp_rast_state;
struct lp_rasterizer_task;

namespace rasterpos {

// The inputs in which a shader finds an image's texels. llvmpipe takes the second for the fragments' depths as well.
inline constexpr gl_varying_slot kColorTexelSlot = VARYING_SLOT_CLIP_VERTEX;
inline constexpr gl_varying_slot kDepthTexelSlot = VARYING_SLOT_EDGE;

// The raster state as the constant inputs of the bound fragment shader.
class RasterInputs {
 public:
  // The position comes first.
  static constexpr size_t kMost = 1 + PIPE_MAX_SHADER_INPUTS;

  void read(const gl_context* ctx);

  [[nodiscard]] bool are_for(const void* shader) const { return shader == shader_; }
  [[nodiscard]] std::span<const Vec4> values() const { return {values_.data(), count_}; }

 private:
  std::array<Vec4, kMost> values_{};
  size_t count_ = 0;
  const void* shader_ = nullptr;
};

// All of this lives in the scene.
struct Shading {
  const lp_rast_state* state;
  std::span<const Vec4> inputs;
  // Of an image. Its texels may reach a pixel further, for the derivatives.
  Rect drawn;
  bool top_row_first;
};

// Only to be compared. It is not the handle that was bound, which the draw module wraps.
const void* bound_fragment_shader(const gl_context* ctx);

// Whether the bound shader does nothing but give a colour, or discard, and cannot tell one pixel from another.
bool is_same_everywhere(const gl_context* ctx);
bool is_same_everywhere(const shader_info& info);

// The rest run on one of llvmpipe's threads.

// The word that such a shader stores where the depth test passes, under operations that only store it. Draws nothing.
std::optional<uint32_t> shade_once(const lp_rasterizer_task* task, const Shading& shading, const Fragments& fragments);

// These draw what falls into the thread's tile.
void shade(const lp_rasterizer_task* task, const Shading& shading, const Command& command);
void shade(const lp_rasterizer_task* task, const Shading& shading, const PlacedImage& image);

}  // namespace rasterpos
