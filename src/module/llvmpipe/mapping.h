// One layer of a texture in memory. Making it waits for the drawing that uses the texture.
#pragma once

#include <optional>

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
  // `height` is the framebuffer's, about which a window's rows are flipped. Only `written` may be written.
  Mapping(pipe_context* pipe, const TextureLayer& source, int height, bool top_row_first,
          const std::optional<Rect>& written = std::nullopt)
      : pipe_(pipe) {
    if (!may_allocate()) return;
    pipe_resource* texture = source.texture;
    assert(source.level <= texture->last_level && source.layer <= util_max_layer(texture, source.level));
    assert(height > 0 && height <= static_cast<int>(u_minify(texture->height0, source.level)));
    // llvmpipe notes the part as written. It maps that in place, so the rest is there too.
    const bool maps_part = written && (texture->flags & PIPE_RESOURCE_FLAG_SPARSE) == 0;
    const Rect area =
        maps_part ? *written : Rect{0, 0, static_cast<int>(u_minify(texture->width0, source.level)), height};
    const int first_row = top_row_first ? height - area.y1 : area.y0;
    auto* corner = static_cast<uint8_t*>(pipe_texture_map(pipe, texture, source.level, source.layer,
                                                          written ? PIPE_MAP_READ_WRITE : PIPE_MAP_READ, area.x0,
                                                          first_row, area.width(), area.height(), &transfer_));
    if (!corner) return;
    const Surface part{corner, static_cast<ptrdiff_t>(transfer_->stride)};
    uint8_t* memory = part.at(-area.x0, -first_row, static_cast<int>(util_format_get_blocksize(texture->format)));
    surface_ = upright(memory, part.stride, height, top_row_first);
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
