// One layer of a texture in memory. Making it waits for the drawing that uses the texture.
#pragma once

#include "kernels/pixels/rect.h"
#include "module/llvmpipe/driver.h"
#include "support/allocation.h"

namespace rasterpos {

struct TextureLayer {
  pipe_resource* texture = nullptr;
  unsigned level = 0;
  unsigned layer = 0;

  static TextureLayer of(const pipe_surface* surface) {
    return {surface->texture, surface->u.tex.level, surface->u.tex.first_layer};
  }
};

class Mapping {
 public:
  // `height` is the framebuffer's, about which a window's rows are flipped.
  Mapping(pipe_context* pipe, const TextureLayer& source, unsigned usage, int height, bool top_row_first)
      : pipe_(pipe) {
    if (!may_allocate()) return;
    pipe_resource* texture = source.texture;
    assert(source.level <= texture->last_level && source.layer <= util_max_layer(texture, source.level));
    assert(height > 0 && height <= static_cast<int>(u_minify(texture->height0, source.level)));
    void* memory = pipe_texture_map(pipe, texture, source.level, source.layer, static_cast<pipe_map_flags>(usage), 0, 0,
                                    u_minify(texture->width0, source.level), height, &transfer_);
    if (!memory) return;
    surface_ = upright(static_cast<uint8_t*>(memory), transfer_->stride, height, top_row_first);
    plane_ = sample_stride(texture);
  }
  ~Mapping() {
    if (mapped()) pipe_texture_unmap(pipe_, transfer_);
  }
  Mapping(const Mapping&) = delete;
  Mapping& operator=(const Mapping&) = delete;

  [[nodiscard]] bool mapped() const { return surface_.origin != nullptr; }
  [[nodiscard]] Surface surface(unsigned sample = 0) const {
    return {surface_.origin + sample * plane_, surface_.stride};
  }
  // The bytes from one sample to the next.
  [[nodiscard]] ptrdiff_t plane() const { return plane_; }

 private:
  pipe_context* pipe_;
  pipe_transfer* transfer_ = nullptr;
  Surface surface_;
  ptrdiff_t plane_ = 0;
};

}  // namespace rasterpos
