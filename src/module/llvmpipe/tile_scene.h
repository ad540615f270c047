// llvmpipe's scene, as the queue's storage. Commands in it keep their order among all other drawing, and every
// flush, fence, read and swap covers them, with no further hook.
#pragma once

#include <array>

#include "module/llvmpipe/fragment_function.h"
#include "support/stats.h"

struct lp_setup_context;

namespace rasterpos {

class TileScene {
 public:
  TileScene(gl_context* ctx, Counters& counters);
  ~TileScene();
  TileScene(const TileScene&) = delete;
  TileScene& operator=(const TileScene&) = delete;

  // Each chooses who draws the commands that follow. The fragment function is the one for the bound state, which must
  // stay bound meanwhile, and it gets the raster state as it is now. If the writers lack only a glyph's colour, and
  // the shader gives all its pixels the same, the function is only asked for that.
  void use_direct_writers() { shades_ = false; }
  void use_fragment_function(bool writers_lack_only_color) {
    inputs_.read(ctx_);
    shades_once_ = writers_lack_only_color && is_same_everywhere(ctx_);
    shades_ = true;
  }
  // For an image of which only these pixels are drawn. Returns the whole quads around them.
  Rect use_fragment_function_on(const Rect& drawn);

  // As TiledScene describes them.
  void* reserve(const Rect& area, size_t bytes);
  void commit(const Rect& area, const Command* command);
  [[nodiscard]] size_t bytes() const { return bytes_; }
  [[nodiscard]] uint64_t generation() const;
  void submit();

  // Has the threads convert the image as they shade it, and waits for them. False if memory ran out.
  [[nodiscard]] bool shade_now(const PlacedImage& image);

 private:
  using Callback = void (*)(const lp_rasterizer_task* task, const void* data);

  [[nodiscard]] bool top_row_first() const { return ctx_->st->state.fb_orientation == Y_0_TOP; }
  [[nodiscard]] Rect tiles_under(const Rect& area) const;
  bool begin();
  bool make_room_in_bins(const Rect& area);
  void bin(const Rect& area, Callback callback, const void* data);

  gl_context* ctx_;
  lp_setup_context* setup_;
  Counters& counters_;
  bool shades_ = false;
  bool shades_once_ = false;
  size_t bytes_ = 0;
  std::array<pipe_fence_handle*, kScenesInFlight> fences_{};
  size_t oldest_fence_ = 0;
  RasterInputs inputs_;
  Rect drawn_;
};

}  // namespace rasterpos
