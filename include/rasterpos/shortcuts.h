/* Each way of doing work faster than the long way, with the RASTERPOS_DEBUG flag that turns it off. */
#ifndef RASTERPOS_SHORTCUTS_H
#define RASTERPOS_SHORTCUTS_H

#ifdef __cplusplus
#include <cstdint>
extern "C" {
#else
#include <stdbool.h>
#include <stdint.h>
#endif

/* The name, the flag, and what is done under that flag. First those of src/, and then those of the patches. */
#define RASTERPOS_FOR_EACH_SHORTCUT(X)                                                                  \
  X(MATRIX_POSITION, "nomatrixposition", "run a vertex shader for unlit raster positions too")          \
  X(EARLY_CLIP, "noearlyclip", "shade a position before clipping it, and check its glyphs")             \
  X(KEPT_PROGRAM, "nokeptprogram", "look a position's vertex program up again after each matrix")       \
  X(INTERPRETER, "nointerpreter", "compile a fixed-function vertex program for its first position")     \
  X(QUICK_COMPILE, "noquickcompile", "optimize vertex and fragment shaders before they first run")      \
  X(GLYPH_RUNS, "noglyphruns", "queue each glyph by itself")                                            \
  X(DIRECT_WRITERS, "nodirectwriters", "draw glyphs and images with llvmpipe's fragment function")      \
  X(SHADE_ONCE, "noshadeonce", "run the fragment function for each pixel of a glyph")                   \
  X(BYTE_TEXELS, "nobytetexels", "give the fragment function an image's colours as floats")             \
  X(SHARED_LETTERS, "nosharedletters", "store each small image in the scene anew")                      \
  X(UNQUEUED_IMAGES, "nounqueuedimages", "queue large colour images as small ones are")                 \
  X(PLAIN_MOVES, "noplainmoves", "draw each glCopyPixels as an image")                                  \
  X(HELPER_THREADS, "nohelperthreads", "convert and copy pixels on the calling thread alone")           \
  X(SMALL_DRAWS, "nosmalldraws", "run the vertex shader for a few plain vertices too")                  \
  X(LINE_BATCHES, "nolinebatches", "set up one line at a time")                                         \
  X(RECTANGLES, "norectangles", "draw a rectangle of one colour as its two triangles")                  \
  X(LARGE_DRAWS, "nolargedraws", "shade, set up and bin large draws as small ones are")                 \
  X(PACKED_PIXELS, "nopackedpixels", "shade a large draw's primitives one by one, hidden or not")       \
  X(GATHERED_PIXELS, "nogatheredpixels", "blend a large draw's primitives one by one")                  \
  X(PASSES, "nopasses", "shade each pixel of a triangle that shows texels one to one")                  \
  X(LOOKUPS, "nolookups", "sample every texture with gallivm's own code")                               \
  X(WIDE_SHADERS, "nowideshaders", "run each fragment shader on half a block at a time")                \
  X(MISSED_PICKS, "nomissedpicks", "clip the draws that lie beside a picking view")                     \
  X(DIRECT_BLITS, "nodirectblits", "blit and resolve with shaders")                                     \
  X(TILE_SHARES, "notileshares", "hand out tiles to whichever thread asks")                             \
  X(LAZY_BLITTER, "nolazyblitter", "make all the blitter's shaders with the context")                   \
  X(KEPT_BLOCKS, "nokeptblocks", "free a finished scene's memory")                                      \
  X(EARLY_SCENES, "noearlyscenes", "keep a scene until it is full or flushed")                          \
  X(SHORT_STATES, "noshortstates", "store the whole fragment state in the scene")                       \
  X(VERTEX_ID_RANGES, "novertexidranges", "reset the ids of all the vertices of a batch")               \
  X(VERTEX_COPIES, "novertexcopies", "translate each vertex that leaves draw's pipeline")               \
  X(STIPPLE_RUNS, "nostippleruns", "test a line's stipple pixel by pixel")                              \
  X(STIPPLE_MASKS, "nostipplemasks", "apply the polygon stipple with a texture and a shader")           \
  X(REFILLED_VERTICES, "norefilledvertices", "get a new buffer when immediate mode has filled one")     \
  X(KEPT_OUTPUTS, "nokeptoutputs", "allocate the vertex shader's outputs for each batch")               \
  X(CHANGED_BUFFERS, "nochangedbuffers", "pass all buffers on to the vertex stages")                    \
  X(COPIED_CONSTANTS, "nocopiedconstants", "upload constants, and keep uniform buffers in the scene")   \
  X(KEPT_SETUP, "nokeptsetup", "look the set-up variant up after each change of state")                 \
  X(BRANCHLESS_CONSTANTS, "nobranchlessconstants", "check the bounds of a constant with a branch")      \
  X(BLOCK_LISTS, "noblocklists", "call the fragment function for each block")                           \
  X(SMALL_TRIANGLES, "nosmalltriangles", "descend through the tile for small triangles and lines too")  \
  X(PLAIN_STORES, "noplainstores", "store and blend 8-bit colours four pixels at a time")               \
  X(UNROLLING, "nounrolling", "compile short fragment shaders as long ones are")                        \
  X(VECTOR_CASTS, "novectorcasts", "turn a shader's floats into integers one by one")                   \
  X(FLOAT_BLENDS, "nofloatblends", "blend into float buffers with scalar masks and with denormals")     \
  X(COLORS_LAST, "nocolorslast", "compute a fragment's colours before testing its computed depth")      \
  X(BYTE_SHUFFLES, "nobyteshuffles", "swizzle pixels a byte at a time")                                 \
  X(SKIPPED_TEXTURES, "noskippedtextures", "prepare the vertex stages' textures though there are none") \
  X(KEPT_DERIVED_STATE, "nokeptderivedstate", "derive llvmpipe's state after a new stipple or width")   \
  X(STILL_LIGHTS, "nostilllights", "place the lights again after each new matrix")                      \
  X(LATE_JOINING, "nolatejoining", "end a scene only when every thread has joined it")                  \
  X(SPARE_CORE, "nosparecore", "use all threads while the frame is still being binned")

#define RASTERPOS_ENUMERATOR(name, flag, long_way) RASTERPOS_##name,
enum rasterpos_shortcut { RASTERPOS_FOR_EACH_SHORTCUT(RASTERPOS_ENUMERATOR) RASTERPOS_SHORTCUT_COUNT };
#undef RASTERPOS_ENUMERATOR

struct rasterpos_switches {
  /* A bit for each rasterpos_shortcut. */
  uint64_t shortcuts_off;
  bool random_scenes;
  bool all_draws_large;
  bool all_shaders_hot;
};

/* Set by the first call of the next function, which comes before there is a context. */
__attribute__((visibility("hidden"))) extern struct rasterpos_switches rasterpos_switches;
void rasterpos_read_switches(void);

static inline bool rasterpos_takes(enum rasterpos_shortcut shortcut) {
  return __builtin_expect((rasterpos_switches.shortcuts_off >> shortcut & 1) == 0, 1);
}

#ifdef __cplusplus
}
#endif

#endif
