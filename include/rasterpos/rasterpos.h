/* The hooks that a Mesa tree calls. Internal to the build: no library exports them. */
#ifndef RASTERPOS_RASTERPOS_H
#define RASTERPOS_RASTERPOS_H

#ifdef __cplusplus
extern "C" {
#else
#include <stdbool.h>
#endif

struct gl_context;
struct gl_program;
struct gl_shader_program;
struct nir_builder;
struct nir_def;
struct nir_shader;
struct pipe_draw_info;
struct pipe_draw_start_count_bias;
struct rasterpos_context;
struct rasterpos_stages;
struct st_common_variant_key;
struct st_fp_variant_key;

/* Returns NULL where Mesa's own code is to do the work. */
struct rasterpos_context* rasterpos_create(struct gl_context* ctx);
/* Takes the module from the context, if it has one. */
void rasterpos_destroy(struct gl_context* ctx);

/* Reports the _NEW_* bits that Mesa is about to clear. */
void rasterpos_state_changed(struct rasterpos_context* module, unsigned new_state);

/* Reports the state that Mesa lowers into the fragment shader that it is about to bind. */
void rasterpos_fragment_key_changed(struct rasterpos_context* module, const struct st_fp_variant_key* key);

/* Passes on the glyphs that wait. Due before any change of state and any other use of the pipe. */
void rasterpos_flush(struct rasterpos_context* module);

/* The GL calls, with their error checks. */
void rasterpos_raster_pos(struct rasterpos_context* module, float x, float y, float z, float w);
void rasterpos_window_pos(struct rasterpos_context* module, float x, float y, float z, float w);
void rasterpos_bitmap(struct rasterpos_context* module, int width, int height, float x_origin, float y_origin,
                      float x_move, float y_move, const void* bits);
void rasterpos_draw_pixels(struct rasterpos_context* module, int width, int height, unsigned format, unsigned type,
                           const void* pixels);
void rasterpos_copy_pixels(struct rasterpos_context* module, int x, int y, int width, int height, unsigned type);

/* In selection and feedback mode: true if clipping would leave nothing of the draw. */
bool rasterpos_draw_misses_view(struct rasterpos_context* module, const struct pipe_draw_info* info,
                                const struct pipe_draw_start_count_bias* draw);
/* True if the module has done all that drawing immediate mode's vertices would do. */
bool rasterpos_take_stored_vertices(struct rasterpos_context* module);

/* Copies an image for a display list, in Mesa's default packing. The list owns the result and calls free().
 * Returns NULL if there is nothing to copy, or after raising a GL error. */
void* rasterpos_copy_for_list(struct gl_context* ctx, int width, int height, unsigned format, unsigned type,
                              const void* pixels);

/* glBitmap from a display list, which a context without the module may share. */
void rasterpos_listed_bitmap(struct gl_context* ctx, int width, int height, float x_origin, float y_origin,
                             float x_move, float y_move, const void* bits);

/* These two go around the linking of varyings. The first returns NULL without a module, and the second takes that. */
struct rasterpos_stages* rasterpos_copy_stages(struct rasterpos_context* module, struct gl_shader_program* program);
void rasterpos_join_stages(struct rasterpos_stages* stages, bool linked);

/* Leaves the version of a linked shader that the variant needs. True if the shader had two. */
bool rasterpos_prepare_vertex_shader(struct gl_program* program, struct nir_shader* shader,
                                     const struct st_common_variant_key* key);

/* Makes the variant that st_fp_variant_key::rasterpos names. True if the shader must be finalized again. */
bool rasterpos_prepare_fragment_shader(struct nir_shader* shader, unsigned variant);

/* Colour-index mode. The first gives what a light's ambient, diffuse or specular term (0, 1 or 2) adds to the sums from
 * which the second makes the index, with the material's three indices. */
struct nir_def* rasterpos_index_light(struct nir_builder* b, struct nir_def* color, unsigned term);
struct nir_def* rasterpos_lit_index(struct nir_builder* b, struct nir_def* sums, struct nir_def* ramp);
/* The primary colour of an unlit vertex. */
struct nir_def* rasterpos_vertex_index(struct nir_builder* b, struct nir_def* attribute);
struct gl_program* rasterpos_index_fragment_program(struct gl_context* ctx);

#ifdef __cplusplus
}
#endif

#endif
