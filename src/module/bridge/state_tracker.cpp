#include "module/bridge/state_tracker.h"

#include <atomic>

#include "kernels/pixels/resolve.h"
#include "module/bridge/driconf.h"
#include "module/bridge/resolve.h"
#include "module/bridge/threads.h"
#include "module/bridge/traffic.h"
#include "module/index/mode.h"
#include "module/llvmpipe/window_buffers.h"
#include "module/llvmpipe/workers.h"
#include "module/process/glvnd.h"
#include "rasterpos/frames.h"
#include "rasterpos/process.h"
#include "support/float_traps.h"

extern "C" {
#include "api_exec_decl.h"
#include "hud/hud_context.h"
#include "main/dispatch.h"
}

namespace rasterpos::bridge {
namespace {

constinit std::atomic<Function> after_finish = nullptr;

gl_api mesa_api(Profile profile) {
  switch (profile) {
    case Profile::kCore: return context_options().force_compatibility ? API_OPENGL_COMPAT : API_OPENGL_CORE;
    case Profile::kEs1: return API_OPENGLES;
    case Profile::kEs2: return API_OPENGLES2;
    default: return API_OPENGL_COMPAT;
  }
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

void flush_and_wait(struct st_context* st, unsigned flags) {
  pipe_fence_handle* fence = nullptr;
  st_context_flush(st, ST_FLUSH_WAIT | flags, &fence, nullptr, nullptr);
}

}  // namespace

pipe_screen* create_screen(bool offers_srgb) { return rasterpos::create_screen(offers_srgb); }

void destroy_screen(pipe_frontend_screen* frontend) {
  st_screen_destroy(frontend);
  frontend->screen->destroy(frontend->screen);
}

void query_versions(pipe_frontend_screen* frontend, int* core, int* compatibility, int* es1, int* es2) {
  st_config_options options = context_options().for_state_tracker;
  st_api_query_versions(frontend, &options, core, compatibility, es1, es2);
}

void in_bands(pipe_screen* screen, const Rect& area, int width, const std::function<void(const Rect&)>& work) {
  constexpr int kBandHeight = 64;
  share_out(screen, area, width, kBandHeight, std::cref(work));
}

void resolve_row(std::span<const Field, 4> fields, int pixel_bytes, const uint8_t* samples, ptrdiff_t plane, int count,
                 uint8_t* pixels) {
  const MaskedTraps masked;
  if (fields[0].bits == 8) return resolver_for(best_instruction_set())(samples, plane, count, 0, pixels);
  resolve_fields(fields.first(fields[3].bits == 0 ? 3 : 4), pixel_bytes, samples, plane, count, pixels);
}

void count(const Traffic& traffic) { count_traffic(traffic); }

void hold(pipe_resource** holder, pipe_resource* texture) { pipe_resource_reference(holder, texture); }
Surface memory_of(pipe_resource* texture) { return rasterpos::memory_of(texture); }
ptrdiff_t sample_stride(pipe_resource* texture) { return rasterpos::sample_stride(texture); }
bool is_written(pipe_resource* texture) { return rasterpos_is_written(texture); }
Rect take_written(pipe_resource* texture) { return rasterpos::take_written(texture); }
void release_pages(pipe_resource* texture) { rasterpos::release_pages(texture); }
void destroy_drawable(pipe_frontend_drawable* drawable) { st_api_destroy_drawable(drawable); }

struct st_context* create_context(pipe_frontend_screen* frontend, const ContextSettings& settings,
                                  st_context_error* error, struct st_context* shared) {
  st_context_attribs attributes{};
  attributes.profile = mesa_api(settings.profile);
  // Mesa's arithmetic on a version must not overflow.
  attributes.major = std::min(settings.major, 100);
  attributes.minor = std::min(settings.minor, 9);
  attributes.flags = settings.flags | (context_options().no_error ? ST_CONTEXT_FLAG_NO_ERROR : 0);
  attributes.context_flags = settings.pipe_flags;
  attributes.options = context_options().for_state_tracker;
  attributes.visual = settings.visual;
  return st_api_create_context(frontend, &attributes, error, shared);
}

void destroy_context(struct st_context* st) {
  // Mesa would draw the vertices that still wait, after it has freed their arrays.
  st->ctx->Driver.NeedFlush = 0;
  st_destroy_context(st);
}

bool enter_index_mode(struct st_context* st) { return rasterpos::enter_index_mode(st->ctx); }

bool make_current(struct st_context* st, pipe_frontend_drawable* draw, pipe_frontend_drawable* read) {
  if (!st) return st_api_make_current(nullptr, nullptr, nullptr);
  // Mesa would refuse a depth buffer of another size than the context's, although only the drawable's matters.
  const Override any_depth(st->ctx->Visual.depthBits, 0);
  return st_api_make_current(st, draw, read);
}

bool make_current_beside_glvnd(struct st_context* st, pipe_frontend_drawable* drawable) {
  borrow_glvnd_dispatch();
  return st_api_make_current(st, drawable, drawable);
}

const struct st_context* current_context() { return st_api_get_current(); }
bool glvnd_has_context() { return glvnd_dispatch_is_taken(); }

void own_glvnd_dispatch(bool owns) { (owns ? enter_glvnd_dispatch : leave_glvnd_dispatch)(); }

void notice_glvnd() {
  if (current_context() && !glvnd_has_context()) borrow_glvnd_dispatch();
}

void forget_current() {
  _mesa_glapi_set_dispatch(nullptr);
  _mesa_glapi_set_context(nullptr);
}

Function find_function(const char* name) { return _mesa_glapi_get_proc_address(name); }

Function find_dispatching_function(const char* name) {
  const Function through_glvnd = find_glvnd_function(name);
  return through_glvnd ? through_glvnd : find_function(name);
}

void call_after_finish(Function callback) { after_finish = callback; }

hud_context* create_hud(struct st_context* st, hud_context* shared) {
  return hud_create(st->cso_context, shared, st, st_context_invalidate_state);
}

void destroy_hud(struct st_context* st, hud_context* hud) { hud_destroy(hud, st->cso_context); }

void draw_hud(struct st_context* st, hud_context* hud, pipe_resource* buffer) {
  flush_vertices(st);
  hud_run(hud, st->cso_context, buffer);
}

void raise_error(struct st_context* st, unsigned error, const char* call) { _mesa_error(st->ctx, error, "%s", call); }
void flush_vertices(struct st_context* st) { FLUSH_VERTICES(st->ctx, 0, 0); }
void finish(struct st_context* st) { flush_and_wait(st, 0); }

void finish_and_show_front(struct st_context* st) {
  // Mesa would take a single-buffered drawable under a double-buffered context for a pbuffer, and show nothing.
  const Override as_the_drawable(st->ctx->Visual.doubleBufferMode, GL_FALSE);
  flush_and_wait(st, ST_FLUSH_FRONT);
}

void revalidate_drawables(struct st_context* st) {
  st_invalidate_readpix_cache(st);
  st_context_invalidate_state(st, ST_INVALIDATE_FB_STATE);
}

void forget_destroyed_drawables(struct st_context* st) { st_framebuffers_purge(st); }

bool frame_has_begun(const struct st_context* st, pipe_resource* front, pipe_resource* back) {
  return rasterpos_frame_has_begun(st, front, back);
}

void keep_contents(struct st_context* st, pipe_resource* resized, pipe_resource* old) {
  rasterpos_keep_contents(st->pipe, resized, old);
}

void copy_state(struct st_context* source, struct st_context* destination, unsigned mask) {
  FLUSH_CURRENT(source->ctx, 0);
  _mesa_copy_context(source->ctx, destination->ctx, mask);
  if ((mask & GL_ENABLE_BIT) != 0) copy_enables(source->ctx, destination->ctx);
}

void bind_texture(struct st_context* st, unsigned target, pipe_resource* texture, pipe_format format) {
  flush_vertices(st);
  st_context_teximage(st, target, 0, format, texture, false);
}

bool can_define_lists(const struct st_context* st) {
  return !st->ctx->ListState.CurrentList && !_mesa_inside_begin_end(st->ctx);
}

void define_glyph_list(struct st_context* st, unsigned list, const FontGlyph& glyph) {
  gl_context* ctx = st->ctx;
  const Override packing(ctx->Unpack, ctx->DefaultPacking);
  _mesa_NewList(list, GL_COMPILE);
  if (!ctx->ListState.CurrentList) return;
  CALL_Bitmap(ctx->Dispatch.Current,
              (glyph.width, glyph.height, static_cast<float>(glyph.x_origin), static_cast<float>(glyph.y_origin),
               static_cast<float>(glyph.advance), 0, glyph.bits));
  _mesa_EndList();
}

}  // namespace rasterpos::bridge

void rasterpos_finished() {
  GET_CURRENT_CONTEXT(ctx);
  const auto callback = rasterpos::bridge::after_finish.load();
  if (callback && ctx && _mesa_is_winsys_fbo(ctx->DrawBuffer)) callback();
}
