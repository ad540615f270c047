#include "frontends/common/screen.h"

#include "module/bridge/state_tracker.h"

namespace rasterpos::frontend {

void Unreference::operator()(pipe_resource* texture) const { bridge::hold(&texture, nullptr); }

Screen::Screen(bool has_windows) : frontend_(std::make_unique<pipe_frontend_screen>()) {
  frontend_->screen = bridge::create_screen(/*offers_srgb=*/has_windows);
  if (!frontend_->screen) throw std::bad_alloc();
  frontend_->get_param = [](pipe_frontend_screen* /*screen*/, st_manager_param /*name*/) { return 0; };
  if (!has_windows) return;
  // glViewport and glClear then look whether an event has reported a new size.
  frontend_->get_param = [](pipe_frontend_screen* /*screen*/, st_manager_param name) -> int {
    return name == ST_MANAGER_BROKEN_INVALIDATE;
  };
}

Screen::~Screen() { bridge::destroy_screen(frontend_.get()); }

pipe_screen* Screen::screen() const { return frontend_->screen; }

struct st_context* Screen::create_context(const bridge::ContextSettings& settings, struct st_context* shared) {
  const std::scoped_lock lock(creation_);
  st_context_error error = ST_CONTEXT_SUCCESS;
  struct st_context* st = bridge::create_context(frontend_.get(), settings, &error, shared);
  if (!st && error != ST_CONTEXT_ERROR_BAD_VERSION) throw std::bad_alloc();
  return st;
}

Texture Screen::create_buffer(const BufferShape& shape) const {
  pipe_resource wanted{};
  wanted.target = PIPE_TEXTURE_2D;
  wanted.format = static_cast<pipe_format>(shape.format);
  wanted.width0 = std::max(shape.width, 1);
  wanted.height0 = std::max(shape.height, 1);
  wanted.depth0 = wanted.array_size = 1;
  wanted.nr_samples = wanted.nr_storage_samples = shape.samples;
  wanted.bind = shape.is_depth_stencil ? PIPE_BIND_DEPTH_STENCIL : PIPE_BIND_RENDER_TARGET | PIPE_BIND_SAMPLER_VIEW;
  Texture texture(screen()->resource_create(screen(), &wanted));
  if (!texture) throw std::bad_alloc();
  return texture;
}

}  // namespace rasterpos::frontend
