// All that a frontend may ask of Mesa. Beside this it sees only Gallium's public interface, which is included here.
#pragma once

#include "pipe/p_screen.h"
#include "pixels/rect.h"
#include "util/u_inlines.h"
// After those, as it needs their types.
#include "frontend/api.h"

namespace rasterpos::bridge {

// llvmpipe with no window system: its caller shows textures by reading their memory. Null if memory ran out.
pipe_screen* create_screen();
void destroy_screen(pipe_frontend_screen* frontend);
void query_versions(pipe_frontend_screen* frontend, st_config_options* options, int* core, int* compatibility, int* es1,
                    int* es2);

// The drawing that uses the texture must have finished.
Surface memory_of(pipe_resource* texture);
// Each sample has a plane of its own. These are the bytes from one to the next.
ptrdiff_t sample_stride(pipe_resource* texture);
void destroy_drawable(pipe_frontend_drawable* drawable);

enum class Profile : uint8_t { kCompatibility, kCore, kEs1, kEs2 };

struct ContextSettings {
  Profile profile;
  int major;
  int minor;
  // Of ST_CONTEXT_FLAG_*, and of PIPE_CONTEXT_*.
  unsigned flags;
  unsigned pipe_flags;
  st_config_options options;
  st_visual visual;
};

struct st_context* create_context(pipe_frontend_screen* frontend, const ContextSettings& settings,
                                  st_context_error* error, struct st_context* shared);
void destroy_context(struct st_context* st);
// For a new context. False if it has no module.
[[nodiscard]] bool enter_index_mode(struct st_context* st);
bool make_current(struct st_context* st, pipe_frontend_drawable* draw, pipe_frontend_drawable* read);
// Null for a name that is no GL function's.
void (*find_function(const char* name))();

// The rest are for the thread that has the context.

void flush_vertices(struct st_context* st);
// Both wait for all drawing.
void finish(struct st_context* st);
void finish_and_show_front(struct st_context* st);
// Has the next drawing look at the drawables again.
void revalidate_drawables(struct st_context* st);
Rect viewport(const struct st_context* st);
void copy_state(struct st_context* source, struct st_context* destination, unsigned mask);
void bind_texture(struct st_context* st, unsigned target, pipe_resource* texture, pipe_format format);

// Its rows are whole bytes.
struct FontGlyph {
  int width;
  int height;
  int x_origin;
  int y_origin;
  int advance;
  const uint8_t* bits;
};

[[nodiscard]] bool can_define_lists(const struct st_context* st);
// Raises the GL error of a context that has no lists.
void refuse_font(struct st_context* st);
void define_glyph_list(struct st_context* st, unsigned list, const FontGlyph& glyph);

}  // namespace rasterpos::bridge
