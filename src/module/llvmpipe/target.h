// The framebuffer that is drawn into.
#pragma once

#include <optional>

#include "kernels/pixels/writers.h"
#include "module/llvmpipe/mapping.h"

namespace rasterpos {

struct Target {
  Rect whole;
  Rect bounds;  // what scissor and cropping leave of it
  bool top_row_first = false;
};

// Also binds the framebuffer in llvmpipe, and tells the state tracker that it is being drawn into.
inline Target current_target(gl_context* ctx, const std::optional<Rect>& crop) {
  struct st_context* st = ctx->st;
  assert(derived_state_is_current(ctx) && ctx->DrawBuffer->_Status == GL_FRAMEBUFFER_COMPLETE);
  st_validate_state(st, ST_NEW_FB_STATE);
  // That is where Mesa notices that a window has new buffers, which is a change of state in turn.
  while (!derived_state_is_current(ctx)) {
    _mesa_update_state(ctx);
    st_validate_state(st, ST_NEW_FB_STATE);
  }
  st_invalidate_readpix_cache(st);

  const Rect whole{0, 0, static_cast<int>(st->state.fb_width), static_cast<int>(st->state.fb_height)};
  Rect bounds = crop ? intersect(whole, *crop) : whole;
  if ((ctx->Scissor.EnableFlags & 1) != 0) {
    const gl_scissor_rect& box = ctx->Scissor.ScissorArray[0];
    bounds = clip_box(box.X, box.Y, box.Width, box.Height, bounds);
  }
  return {whole, bounds, st->state.fb_orientation == Y_0_TOP};
}

// The target's buffers in memory, once the drawing that waits is done.
class MappedTarget {
 public:
  // Only `area` may be written. The colour buffers, if asked for, are ones that direct_state() accepts.
  MappedTarget(gl_context* ctx, const Target& target, const Rect& area, bool colors, bool depth);

  [[nodiscard]] bool mapped() const { return mapped_; }
  [[nodiscard]] Tiles owning(const Rect& area) const {
    Tiles tiles = tiles_;
    tiles.first.owned = area;
    return tiles;
  }

 private:
  std::array<std::optional<Mapping>, PIPE_MAX_COLOR_BUFS + 1> mappings_;
  Tiles tiles_;
  bool mapped_ = true;
};

// Empty for a format that llvmpipe does not render to.
std::optional<DepthStencilLayout> depth_stencil_layout(pipe_format format);

}  // namespace rasterpos
