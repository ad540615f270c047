/* The hooks through which Mesa's software frontend follows our rules for a window's buffers. */
#ifndef RASTERPOS_FRAMES_H
#define RASTERPOS_FRAMES_H

#ifdef __cplusplus
#include <cstdint>
extern "C" {
#else
#include <stdbool.h>
#include <stdint.h>
#endif

struct lp_scene;
struct pipe_box;
struct pipe_context;
struct pipe_resource;
struct st_context;

/* llvmpipe reports each scene that it issues, and each part of a texture that it maps for writing. */
void rasterpos_note_scene(const struct lp_scene* scene);
void rasterpos_note_written(struct pipe_resource* texture, const struct pipe_box* box);

/* Whether anything was reported since the last call of the next function. The texture may be null. */
bool rasterpos_is_written(struct pipe_resource* texture);
/* Gives a box around all of that, which has no width if there was nothing. `box` may be null. */
void rasterpos_take_written(struct pipe_resource* texture, struct pipe_box* box);

/* Whether the colour buffers, which may be null, hold drawing that is not yet shown. A frame has one size, so a
 * window's new size must wait then. */
bool rasterpos_frame_has_begun(const struct st_context* st, struct pipe_resource* front, struct pipe_resource* back);

/* For a buffer of a new size. Each pixel that both have keeps its window coordinates. */
void rasterpos_keep_contents(struct pipe_context* pipe, struct pipe_resource* resized, struct pipe_resource* old);

/* Whether a flush of the front buffer shows all of it, and not only what was written. `last_repaint` starts as 0. */
bool rasterpos_repaints_whole(int64_t* last_repaint, int width, int height);

#ifdef __cplusplus
}
#endif

#endif
