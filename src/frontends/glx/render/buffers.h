// The buffers of one drawable. Each is made when it is first needed, so a program that never touches the front buffer
// pays nothing for it. Its owner guards it.
#pragma once

#include <algorithm>

#include "frontends/glx/render/renderer.h"
#include "frontends/x11/window_watch.h"

namespace rasterpos::glx {

class Buffers {
 public:
  enum Which : uint8_t { kFront, kBack, kDepthStencil, kCount };

  Buffers(const Renderer& renderer, const Config& config, x11::Size size);

  [[nodiscard]] x11::Size size() const { return size_; }
  // Null if it is yet to be made.
  [[nodiscard]] pipe_resource* find(Which which) const { return textures_[which].get(); }
  [[nodiscard]] bool is_empty() const { return std::ranges::count(textures_, Texture()) == kCount; }
  pipe_resource* get(Which which);
  // Of a colour buffer. The drawing that uses it must have finished.
  Frame frame(Which which) { return frame_of(get(which), config_.color); }

  // The contents stay, as far as they fit. False if the size is the same. After an exception nothing has changed.
  bool resize(struct st_context* st, x11::Size size);
  // Frees the memory, even if contexts still refer to the buffers.
  void release();

 private:
  [[nodiscard]] Texture create(Which which, x11::Size size) const;

  const Renderer& renderer_;
  const Config& config_;
  x11::Size size_;
  std::array<Texture, kCount> textures_;
};

}  // namespace rasterpos::glx
