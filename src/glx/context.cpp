// Before X's headers, whose macros would rename Mesa's identifiers.
#include "gallium/mesa.h"
//
#include <pthread.h>

#include "glx/context.h"
#include "index/mode.h"

extern "C" {
#include "api_exec_decl.h"
#include "main/dispatch.h"
}

namespace rasterpos::glx {
namespace {

gl_api mesa_api(Api api) {
  switch (api) {
    case Api::kCore: return API_OPENGL_CORE;
    case Api::kEs1: return API_OPENGLES;
    case Api::kEs2: return API_OPENGLES2;
    default: return API_OPENGL_COMPAT;
  }
}

st_context_attribs attributes_for(const std::optional<Config>& config, const ContextRequest& request) {
  const auto flag_if = [](bool condition, unsigned flag) { return condition ? flag : 0; };
  const auto asks = [&](int bit) { return (request.flags & bit) != 0; };
  st_context_attribs attributes{};
  attributes.profile = mesa_api(request.api);
  // Mesa's arithmetic on a version must not overflow.
  attributes.major = std::min(request.major, 100);
  attributes.minor = std::min(request.minor, 9);
  attributes.flags = flag_if(asks(GLX_CONTEXT_DEBUG_BIT_ARB), ST_CONTEXT_FLAG_DEBUG) |
                     flag_if(asks(GLX_CONTEXT_FORWARD_COMPATIBLE_BIT_ARB), ST_CONTEXT_FLAG_FORWARD_COMPATIBLE) |
                     flag_if(request.no_error, ST_CONTEXT_FLAG_NO_ERROR) |
                     flag_if(!request.flushes_on_release, ST_CONTEXT_FLAG_RELEASE_NONE);
  attributes.context_flags = flag_if(asks(GLX_CONTEXT_ROBUST_ACCESS_BIT_ARB), PIPE_CONTEXT_ROBUST_BUFFER_ACCESS) |
                             flag_if(request.loses_context_on_reset, PIPE_CONTEXT_LOSE_CONTEXT_ON_RESET);
  attributes.options = Renderer::options();
  if (config) attributes.visual = visual_of(*config);
  return attributes;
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

// Mesa's copy leaves out the enable bits, so they travel by the attribute stack.
void copy_enables(gl_context* source, gl_context* destination) {
  if (std::max(source->AttribStackDepth, destination->AttribStackDepth) >= MAX_ATTRIB_STACK_DEPTH) return;
  const auto push = [](gl_context* ctx) {
    const unsigned depth = ctx->AttribStackDepth;
    _mesa_glapi_set_context(ctx);
    _mesa_PushAttrib(GL_ENABLE_BIT);
    return ctx->AttribStackDepth > depth ? ctx->AttribStack[depth] : nullptr;
  };
  GET_CURRENT_CONTEXT(before);
  if (const gl_attrib_node* from = push(source)) {
    if (gl_attrib_node* to = push(destination)) {
      to->Enable = from->Enable;
      destination->PopAttribState |= GL_ENABLE_BIT;
      _mesa_PopAttrib();
    }
    _mesa_glapi_set_context(source);
    _mesa_PopAttrib();
  }
  _mesa_glapi_set_context(before);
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
  st_ = renderer_->create_context(attributes_for(config, request), shared ? shared->st_ : nullptr);
  if (is_indexed && !enter_index_mode(st_->ctx)) {
    st_destroy_context(st_);
    throw Error(BadAlloc);
  }
}

Context::~Context() { st_destroy_context(st_); }

bool Context::can_draw_into(const Config& drawable) const {
  if (config_) return config_->is_compatible_with(drawable);
  return drawable.screen == screen_ && !drawable.indexed;
}

bool Context::bind(Canvas* draw, Canvas* read) {
  return st_api_make_current(st_, draw ? draw->frontend() : nullptr, read ? read->frontend() : nullptr);
}

void Context::unbind() {
  // What waits is for the old drawable, also in a context that does not flush when it is released.
  FLUSH_VERTICES(st_->ctx, 0, 0);
  if (request_.flushes_on_release) finish();
  st_api_make_current(nullptr, nullptr, nullptr);
}

void Context::finish() {
  gl_context* ctx = st_->ctx;
  // Mesa would take a single-buffered drawable under a double-buffered context for a pbuffer, and show nothing.
  const Override as_the_drawable(ctx->Visual.doubleBufferMode, GL_FALSE);
  pipe_fence_handle* fence = nullptr;
  st_context_flush(st_, ST_FLUSH_WAIT | ST_FLUSH_FRONT, &fence, nullptr, nullptr);
}

void Context::revalidate() {
  st_invalidate_readpix_cache(st_);
  st_context_invalidate_state(st_, ST_INVALIDATE_FB_STATE);
}

void Context::copy_state_from(const Context& source, unsigned long mask) {
  FLUSH_CURRENT(source.st_->ctx, 0);
  _mesa_copy_context(source.st_->ctx, st_->ctx, static_cast<GLuint>(mask));
  if ((mask & GL_ENABLE_BIT) != 0) copy_enables(source.st_->ctx, st_->ctx);
}

void Context::bind_texture(unsigned target, pipe_resource* texture, bool with_alpha) {
  FLUSH_VERTICES(st_->ctx, 0, 0);
  pipe_format format = texture->format;
  if (!with_alpha && format == PIPE_FORMAT_B8G8R8A8_UNORM) format = PIPE_FORMAT_B8G8R8X8_UNORM;
  if (!with_alpha && format == PIPE_FORMAT_R8G8B8A8_UNORM) format = PIPE_FORMAT_R8G8B8X8_UNORM;
  st_context_teximage(st_, target, 0, format, texture, false);
}

bool Context::can_define_lists() const { return !st_->ctx->ListState.CurrentList && !_mesa_inside_begin_end(st_->ctx); }

void Context::define_bitmap(unsigned list, Size size, int x_origin, int y_origin, int advance, const uint8_t* bits) {
  gl_context* ctx = st_->ctx;
  if (request_.api != Api::kCompatibility) return _mesa_error(ctx, GL_INVALID_OPERATION, "glXUseXFont");
  const Override packing(ctx->Unpack, ctx->DefaultPacking);
  _mesa_NewList(list, GL_COMPILE);
  if (!ctx->ListState.CurrentList) return;
  CALL_Bitmap(ctx->Dispatch.Current, (size.width, size.height, static_cast<float>(x_origin),
                                      static_cast<float>(y_origin), static_cast<float>(advance), 0, bits));
  _mesa_EndList();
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
