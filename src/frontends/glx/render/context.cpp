// Before X's headers, whose macros would rename Gallium's identifiers.
#include "module/bridge/state_tracker.h"
//
#include <cassert>
#include <utility>

#include "frontends/glx/render/context.h"

namespace rasterpos::glx {
namespace {

bridge::Profile profile_of(Api api) {
  switch (api) {
    case Api::kCore: return bridge::Profile::kCore;
    case Api::kEs1: return bridge::Profile::kEs1;
    case Api::kEs2: return bridge::Profile::kEs2;
    default: return bridge::Profile::kCompatibility;
  }
}

bridge::ContextSettings settings_for(const std::optional<Config>& config, const ContextRequest& request) {
  const auto flag_if = [](bool condition, unsigned flag) { return condition ? flag : 0; };
  const auto asks = [&](int bit) { return (request.flags & bit) != 0; };
  bridge::ContextSettings settings{};
  settings.profile = profile_of(request.api);
  settings.major = request.major;
  settings.minor = request.minor;
  settings.flags = flag_if(asks(GLX_CONTEXT_DEBUG_BIT_ARB), ST_CONTEXT_FLAG_DEBUG) |
                   flag_if(asks(GLX_CONTEXT_FORWARD_COMPATIBLE_BIT_ARB), ST_CONTEXT_FLAG_FORWARD_COMPATIBLE) |
                   flag_if(request.no_error, ST_CONTEXT_FLAG_NO_ERROR) |
                   flag_if(!request.flushes_on_release, ST_CONTEXT_FLAG_RELEASE_NONE);
  settings.pipe_flags = flag_if(asks(GLX_CONTEXT_ROBUST_ACCESS_BIT_ARB), PIPE_CONTEXT_ROBUST_BUFFER_ACCESS) |
                        flag_if(request.loses_context_on_reset, PIPE_CONTEXT_LOSE_CONTEXT_ON_RESET);
  if (config) settings.visual = visual_of(*config);
  return settings;
}

}  // namespace

Context::Context(const std::optional<Config>& config, int screen, const ContextRequest& request, const Context* shared)
    : config_(config), screen_(screen), request_(request) {
  const bool is_indexed = request.is_indexed();
  if (config && config->indexed != is_indexed) throw Error(BadMatch);
  if (shared && (shared->screen_ != screen || shared->request_.no_error != request.no_error ||
                 shared->request_.loses_context_on_reset != request.loses_context_on_reset)) {
    throw Error(BadMatch);
  }
  st_ = renderer_->create_context(settings_for(config, request), shared ? shared->st_ : nullptr);
  if (!st_) throw Error(GlxError::kBadFbConfig);
  if (is_indexed && !bridge::enter_index_mode(st_)) {
    bridge::destroy_context(st_);
    throw Error(BadAlloc);
  }
  hud_ = bridge::create_hud(st_, shared ? shared->hud_ : nullptr);
}

Context::~Context() {
  if (hud_) bridge::destroy_hud(st_, hud_);
  bridge::destroy_context(st_);
}

bool Context::can_draw_into(const Config& drawable) const {
  if (config_) return config_->is_compatible_with(drawable);
  return drawable.screen == screen_ && !drawable.indexed;
}

bool Context::is_current_anywhere() const {
  const std::scoped_lock lock(mutex_);
  return threads_ != 0;
}

bool Context::is_bound_to(const Canvas* draw, const Canvas* read) const {
  const std::scoped_lock lock(mutex_);
  return latest_thread_ == std::this_thread::get_id() && draw_.get() == draw && read_.get() == read;
}

bool Context::bind(const std::shared_ptr<Canvas>& draw, const std::shared_ptr<Canvas>& read) {
  // A drawable takes the display's lock as it goes, so it must not go under ours.
  std::array drawables{Canvas::Use(draw), Canvas::Use(read)};
  if (!bridge::make_current(st_, draw ? draw->frontend() : nullptr, read ? read->frontend() : nullptr)) {
    bridge::forget_current();
    return false;
  }
  last_draw_ = draw.get();
  const std::scoped_lock lock(mutex_);
  fork_count_when_bound_ = fork_count();
  ++threads_;
  latest_thread_ = std::this_thread::get_id();
  std::swap(draw_, drawables[0]);
  std::swap(read_, drawables[1]);
  return true;
}

void Context::unbind() {
  std::unique_lock lock(mutex_);
  const bool is_last = threads_ == 1;
  // Otherwise another thread may be drawing with it at this moment.
  const bool is_free = is_last || latest_thread_ == std::this_thread::get_id();
  // A child that turns to a display of its own must send nothing on its parent's connection.
  const bool is_ours = is_free && fork_count_when_bound_ == fork_count();
  lock.unlock();
  if (is_ours) {
    // What waits is for the old drawable, also in a context that does not flush when it is released.
    bridge::flush_vertices(st_);
    if (request_.flushes_on_release) finish();
  }
  if (is_ours && is_last) {
    bridge::make_current(nullptr, nullptr, nullptr);
  } else {
    bridge::forget_current();
  }
  std::array<Canvas::Use, 2> drawables;
  lock.lock();
  assert(threads_ > 0);
  if (--threads_ == 0) drawables = {std::move(draw_), std::move(read_)};
  lock.unlock();
}

void Context::draw_hud(Canvas& drawable) {
  if (hud_ && drawable.config().double_buffered) bridge::draw_hud(st_, hud_, drawable.back_buffer().get());
}

void Context::finish() { bridge::finish_and_show_front(st_); }

void Context::finish_unseen() { bridge::finish(st_); }

void Context::revalidate() { bridge::revalidate_drawables(st_); }

void Context::release_old_buffers() { bridge::forget_destroyed_drawables(st_); }

int Context::buffer_age(Canvas& drawable) {
  revalidate();
  return drawable.buffer_age(st_);
}

void Context::copy_state_from(const Context& source, unsigned long mask) {
  bridge::copy_state(source.st_, st_, static_cast<unsigned>(mask));
}

void Context::bind_texture(unsigned target, pipe_resource* texture, bool with_alpha) {
  pipe_format format = texture->format;
  if (!with_alpha && format == PIPE_FORMAT_B8G8R8A8_UNORM) format = PIPE_FORMAT_B8G8R8X8_UNORM;
  if (!with_alpha && format == PIPE_FORMAT_R8G8B8A8_UNORM) format = PIPE_FORMAT_R8G8B8X8_UNORM;
  bridge::bind_texture(st_, target, texture, format);
}

bool Context::can_define_lists() const { return bridge::can_define_lists(st_); }

void Context::define_bitmap(unsigned list, Size size, int x_origin, int y_origin, int advance, const uint8_t* bits) {
  if (request_.api != Api::kCompatibility) return bridge::raise_error(st_, GL_INVALID_OPERATION, "glXUseXFont");
  bridge::define_glyph_list(st_, list, {size.width, size.height, x_origin, y_origin, advance, bits});
}

}  // namespace rasterpos::glx
