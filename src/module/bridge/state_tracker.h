// All that a frontend may ask of Mesa. Beside this it sees only Gallium's public interface, which is included here.
#pragma once

#include "kernels/pixels/rect.h"
#include "module/bridge/export.h"
#include "pipe/p_screen.h"
#include "util/u_inlines.h"
// After those, as it needs their types.
#include "frontend/api.h"

struct hud_context;

namespace rasterpos::bridge {

// llvmpipe with no window system: its caller shows textures by reading their memory. Null if memory ran out.
pipe_screen* create_screen(bool offers_srgb) RASTERPOS_BRIDGE(create_screen);
void destroy_screen(pipe_frontend_screen* frontend) RASTERPOS_BRIDGE(destroy_screen);
void query_versions(pipe_frontend_screen* frontend, int* core, int* compatibility, int* es1, int* es2)
    RASTERPOS_BRIDGE(query_versions);

// Makes `holder` refer to the texture, which may be null, in place of the one that it held.
void hold(pipe_resource** holder, pipe_resource* texture) RASTERPOS_BRIDGE(hold);
// The drawing that uses the texture must have finished.
Surface memory_of(pipe_resource* texture) RASTERPOS_BRIDGE(memory_of);
// Each sample has a plane of its own. These are the bytes from one to the next.
ptrdiff_t sample_stride(pipe_resource* texture) RASTERPOS_BRIDGE(sample_stride);
// Whether anything was written since the last call of the next function, which gives a box around all of that.
bool is_written(pipe_resource* texture) RASTERPOS_BRIDGE(is_written);
Rect take_written(pipe_resource* texture) RASTERPOS_BRIDGE(take_written);
// Gives the memory back to the system, even if a context still refers to the texture. The contents are lost.
void release_pages(pipe_resource* texture) RASTERPOS_BRIDGE(release_pages);
void destroy_drawable(pipe_frontend_drawable* drawable) RASTERPOS_BRIDGE(destroy_drawable);

enum class Profile : uint8_t { kCompatibility, kCore, kEs1, kEs2 };

struct ContextSettings {
  Profile profile;
  int major;
  int minor;
  // Of ST_CONTEXT_FLAG_*, and of PIPE_CONTEXT_*.
  unsigned flags;
  unsigned pipe_flags;
  st_visual visual;
};

struct st_context* create_context(pipe_frontend_screen* frontend, const ContextSettings& settings,
                                  st_context_error* error, struct st_context* shared) RASTERPOS_BRIDGE(create_context);
void destroy_context(struct st_context* st) RASTERPOS_BRIDGE(destroy_context);
// For a new context. False if it has no module.
[[nodiscard]] bool enter_index_mode(struct st_context* st) RASTERPOS_BRIDGE(enter_index_mode);
bool make_current(struct st_context* st, pipe_frontend_drawable* draw, pipe_frontend_drawable* read)
    RASTERPOS_BRIDGE(make_current);
// The same, but glvnd takes the thread for one without a context, and so lets GLX and EGL take it over.
bool make_current_beside_glvnd(struct st_context* st, pipe_frontend_drawable* drawable)
    RASTERPOS_BRIDGE(make_current_beside_glvnd);
// Of any frontend. Null if the thread has none.
const struct st_context* current_context() RASTERPOS_BRIDGE(current_context);
// Whether the thread has a context of glvnd's GLX or EGL, from whichever vendor, or one of our own GLX.
bool glvnd_has_context() RASTERPOS_BRIDGE(glvnd_has_context);
// For the preload's GLX, which is no vendor: points glvnd's functions at our Mesa for this thread, or lets go of them.
void own_glvnd_dispatch(bool owns) RASTERPOS_BRIDGE(own_glvnd_dispatch);
// Our vendor calls it when glvnd is loaded, which may be after the thread has taken a context beside glvnd.
void notice_glvnd() RASTERPOS_BRIDGE(notice_glvnd);
// Leaves the thread without a context, and does not touch the one that it had.
void forget_current() RASTERPOS_BRIDGE(forget_current);
using Function = void (*)();
// Null for a name that is no GL function's.
Function find_function(const char* name) RASTERPOS_BRIDGE(find_function);
// One that serves whichever context the thread has when it is called, even another vendor's.
Function find_dispatching_function(const char* name) RASTERPOS_BRIDGE(find_dispatching_function);
// For the whole process. The thread that called glFinish runs it, unless it draws into a framebuffer object.
void call_after_finish(Function callback) RASTERPOS_BRIDGE(call_after_finish);

// The overlay that GALLIUM_HUD asks for, or null.
struct hud_context* create_hud(struct st_context* st, struct hud_context* shared) RASTERPOS_BRIDGE(create_hud);
void destroy_hud(struct st_context* st, struct hud_context* hud) RASTERPOS_BRIDGE(destroy_hud);

// The rest are for the thread that has the context.

void raise_error(struct st_context* st, unsigned error, const char* call) RASTERPOS_BRIDGE(raise_error);
void flush_vertices(struct st_context* st) RASTERPOS_BRIDGE(flush_vertices);
// Both wait for all drawing.
void finish(struct st_context* st) RASTERPOS_BRIDGE(finish);
void finish_and_show_front(struct st_context* st) RASTERPOS_BRIDGE(finish_and_show_front);
// Has the next drawing look at the drawables again.
void revalidate_drawables(struct st_context* st) RASTERPOS_BRIDGE(revalidate_drawables);
void draw_hud(struct st_context* st, struct hud_context* hud, pipe_resource* buffer) RASTERPOS_BRIDGE(draw_hud);
// Lets go of their buffers.
void forget_destroyed_drawables(struct st_context* st) RASTERPOS_BRIDGE(forget_destroyed_drawables);
// As their namesakes in rasterpos/frames.h.
bool frame_has_begun(const struct st_context* st, pipe_resource* front, pipe_resource* back)
    RASTERPOS_BRIDGE(frame_has_begun);
void keep_contents(struct st_context* st, pipe_resource* resized, pipe_resource* old) RASTERPOS_BRIDGE(keep_contents);
void copy_state(struct st_context* source, struct st_context* destination, unsigned mask) RASTERPOS_BRIDGE(copy_state);
void bind_texture(struct st_context* st, unsigned target, pipe_resource* texture, pipe_format format)
    RASTERPOS_BRIDGE(bind_texture);

// Its rows are whole bytes.
struct FontGlyph {
  int width;
  int height;
  int x_origin;
  int y_origin;
  int advance;
  const uint8_t* bits;
};

[[nodiscard]] bool can_define_lists(const struct st_context* st) RASTERPOS_BRIDGE(can_define_lists);
void define_glyph_list(struct st_context* st, unsigned list, const FontGlyph& glyph)
    RASTERPOS_BRIDGE(define_glyph_list);

}  // namespace rasterpos::bridge
