// The framebuffer that is drawn into.
#pragma once

#include <optional>

#include "llvmpipe/llvmpipe.h"
#include "pixels/depth_stencil.h"
#include "pixels/placement.h"

namespace rasterpos {

inline constexpr unsigned kAllSamples = ~0U;

struct Target {
  Rect whole;
  Rect bounds;  // what scissor and cropping leave of it
  bool top_row_first = false;
  bool multisampling = false;
};

// Also binds the framebuffer in llvmpipe, and tells the state tracker that it is being drawn into.
inline Target current_target(gl_context* ctx, const std::optional<Rect>& crop) {
  struct st_context* st = ctx->st;
  st_validate_state(st, ST_NEW_FB_STATE);
  st_invalidate_readpix_cache(st);

  const Rect whole{0, 0, static_cast<int>(st->state.fb_width), static_cast<int>(st->state.fb_height)};
  Rect bounds = crop ? intersect(whole, *crop) : whole;
  if ((ctx->Scissor.EnableFlags & 1) != 0) {
    const gl_scissor_rect& box = ctx->Scissor.ScissorArray[0];
    bounds = clip_box(box.X, box.Y, box.Width, box.Height, bounds);
  }
  return {whole, bounds, st->state.fb_orientation == Y_0_TOP, st->state.fb_num_samples > 1 && ctx->Multisample.Enabled};
}

// Calls draw(placement, samples) until every sample is served, or it returns false. Each placement is one for
// pixel centres, so nothing below this deals with partly covered pixels.
template <class Draw>
bool for_each_sample_group(const gl_context* ctx, const Target& target, const Placement& placement, Draw draw) {
  if (!target.multisampling) return draw(placement, kAllSamples);

  const unsigned count = ctx->st->state.fb_num_samples;
  const auto seen_by = [&](unsigned sample) {
    std::array<float, 2> offset{};
    ctx->pipe->get_sample_position(ctx->pipe, count, sample, offset.data());
    return placement.at_sample(offset[0], target.top_row_first ? 1 - offset[1] : offset[1]);
  };
  const Placement first = seen_by(0);
  bool alike = true;
  for (unsigned sample = 1; sample < count && alike; ++sample) alike = first.looks_like(seen_by(sample), target.bounds);
  if (alike) return draw(first, kAllSamples);

  for (unsigned sample = 0; sample < count; ++sample) {
    if (!draw(seen_by(sample), 1U << sample)) return false;
  }
  return true;
}

// Empty for a format that llvmpipe does not render to.
inline std::optional<DepthStencilLayout> depth_stencil_layout(pipe_format format) {
  using Layout = DepthStencilLayout;
  switch (format) {
    case PIPE_FORMAT_Z24_UNORM_S8_UINT:
    case PIPE_FORMAT_Z24X8_UNORM: return Layout{4, DepthFormat::kUnorm24Low, 3};
    case PIPE_FORMAT_S8_UINT_Z24_UNORM:
    case PIPE_FORMAT_X8Z24_UNORM: return Layout{4, DepthFormat::kUnorm24High, 0};
    case PIPE_FORMAT_Z16_UNORM: return Layout{2, DepthFormat::kUnorm16, 0};
    case PIPE_FORMAT_Z32_UNORM: return Layout{4, DepthFormat::kUnorm32, 0};
    case PIPE_FORMAT_Z32_FLOAT: return Layout{4, DepthFormat::kFloat32, 0};
    case PIPE_FORMAT_Z32_FLOAT_S8X24_UINT: return Layout{8, DepthFormat::kFloat32, 4};
    case PIPE_FORMAT_S8_UINT: return Layout{1, DepthFormat::kNone, 0};
    default: return std::nullopt;
  }
}

}  // namespace rasterpos
