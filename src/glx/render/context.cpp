// Before X's headers, whose macros would rename Gallium's identifiers.
#include "bridge/state_tracker.h"
//
#include <pthread.h>

#include <utility>

#include "glx/render/context.h"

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
  // Mesa's arithmetic on a version must not overflow.
  settings.major = std::min(request.major, 100);
  settings.minor = std::min(request.minor, 9);
  settings.flags = flag_if(asks(GLX_CONTEXT_DEBUG_BIT_ARB), ST_CONTEXT_FLAG_DEBUG) |
                   flag_if(asks(GLX_CONTEXT_FORWARD_COMPATIBLE_BIT_ARB), ST_CONTEXT_FLAG_FORWARD_COMPATIBLE) |
                   flag_if(request.no_error, ST_CONTEXT_FLAG_NO_ERROR) |
                   flag_if(!request.flushes_on_release, ST_CONTEXT_FLAG_RELEASE_NONE);
  settings.pipe_flags = flag_if(asks(GLX_CONTEXT_ROBUST_ACCESS_BIT_ARB), PIPE_CONTEXT_ROBUST_BUFFER_ACCESS) |
                        flag_if(request.loses_context_on_reset, PIPE_CONTEXT_LOSE_CONTEXT_ON_RESET);
  settings.options = Renderer::options();
  if (config) settings.visual = visual_of(*config);
  return settings;
}

// No thread_local object: its destructor would run before the program's exit handlers, which may still draw.
constinit thread_local Binding* binding = nullptr;

Binding& own_binding() {
  static const pthread_key_t at_thread_exit = [] {
    pthread_key_t key{};
    pthread_key_create(&key, [](void* /*value*/) {
      release_current();
      delete std::exchange(binding, nullptr);
    });
    return key;
  }();
  if (!binding) {
    binding = new Binding;
    pthread_setspecific(at_thread_exit, binding);
  }
  return *binding;
}

bool enter(const Binding& next) { return next.context && next.context->bind(next.draw.get(), next.read.get()); }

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
  if (is_indexed && !bridge::enter_index_mode(st_)) {
    bridge::destroy_context(st_);
    throw Error(BadAlloc);
  }
}

Context::~Context() { bridge::destroy_context(st_); }

bool Context::can_draw_into(const Config& drawable) const {
  if (config_) return config_->is_compatible_with(drawable);
  return drawable.screen == screen_ && !drawable.indexed;
}

bool Context::bind(Canvas* draw, Canvas* read) {
  return bridge::make_current(st_, draw ? draw->frontend() : nullptr, read ? read->frontend() : nullptr);
}

void Context::unbind() {
  // What waits is for the old drawable, also in a context that does not flush when it is released.
  bridge::flush_vertices(st_);
  if (request_.flushes_on_release) finish();
  bridge::make_current(nullptr, nullptr, nullptr);
}

void Context::finish() { bridge::finish_and_show_front(st_); }

void Context::revalidate() { bridge::revalidate_drawables(st_); }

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
  if (request_.api != Api::kCompatibility) return bridge::refuse_font(st_);
  bridge::define_glyph_list(st_, list, {size.width, size.height, x_origin, y_origin, advance, bits});
}

const Binding& current() {
  // A union, so that it is never destroyed.
  static constinit const union Empty {
    constexpr Empty() : value() {}
    ~Empty() {}  // NOLINT(modernize-use-equals-default): that would be deleted
    Binding value;
  } none;
  return binding ? *binding : none.value;
}

void make_current(Binding next) {
  Binding& now = own_binding();
  if (next.context != now.context || next.draw != now.draw || next.read != now.read) {
    const bool changes_context = next.context != now.context;
    if (changes_context && !next.context->claim()) throw Error(BadAccess);
    if (now.context) now.context->unbind();
    if (!enter(next)) {
      if (changes_context) next.context->unclaim();
      enter(now);
      throw Error(BadMatch);
    }
    if (changes_context && now.context) now.context->unclaim();
  }
  // The old parts go last: destroying a context makes the current one flush.
  std::swap(now, next);
}

void release_current() {
  if (!binding || !binding->context) return;
  binding->context->unbind();
  binding->context->unclaim();
  const Binding old = std::exchange(*binding, {});
}

}  // namespace rasterpos::glx
