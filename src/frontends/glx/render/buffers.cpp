// Before X's headers, whose macros would rename Gallium's identifiers.
#include "module/bridge/state_tracker.h"
//
#include "frontends/glx/render/buffers.h"

namespace rasterpos::glx {
namespace {

x11::Size limited(x11::Size size) {
  return {std::min(size.width, kLargestDrawable), std::min(size.height, kLargestDrawable)};
}

}  // namespace

Buffers::Buffers(const Renderer& renderer, const Config& config, x11::Size size)
    : renderer_(renderer), config_(config), size_(limited(size)) {}

Texture Buffers::create(Which which, x11::Size size) const {
  return renderer_.create_buffer(buffer_shape(config_, which == kDepthStencil, size.width, size.height));
}

pipe_resource* Buffers::get(Which which) {
  if (!textures_[which]) textures_[which] = create(which, size_);
  return find(which);
}

bool Buffers::resize(struct st_context* st, x11::Size size) {
  size = limited(size);
  if (size == size_) return false;
  std::array<Texture, kCount> resized;
  for (const Which which : {kFront, kBack, kDepthStencil}) {
    if (!textures_[which]) continue;
    resized[which] = create(which, size);
    bridge::keep_contents(st, resized[which].get(), find(which));
    bridge::take_written(resized[which].get());
  }
  textures_ = std::move(resized);
  size_ = size;
  return true;
}

void Buffers::release() {
  for (Texture& texture : textures_) {
    if (texture) bridge::release_pages(texture.get());
    texture.reset();
  }
}

}  // namespace rasterpos::glx
