/* The hooks through which Mesa's EGL sends a window's frames as our GLX does, to a server that shares no memory with
 * us. Each takes a null window too. */
#ifndef RASTERPOS_EGL_WINDOW_H
#define RASTERPOS_EGL_WINDOW_H

#include "rasterpos/size_watch.h"

#ifdef __cplusplus
extern "C" {
#endif

struct rasterpos_wire_window;

/* The watch must outlive it. The name may be null. Null if the server has an unusual format, or if memory ran out. */
struct rasterpos_wire_window* rasterpos_create_wire_window(struct rasterpos_size_watch* watch, const char* display_name,
                                                           uint32_t window, int depth);
void rasterpos_destroy_wire_window(struct rasterpos_wire_window* window);

/* Both have their origin at the top. */
struct rasterpos_image {
  void* pixels;
  int width, height, stride, pixel_bytes;
};
struct rasterpos_box {
  int x, y, width, height;
};

/* After false, the caller sends the image itself. */
bool rasterpos_present_on_wire(struct rasterpos_wire_window* window, const struct rasterpos_image* image,
                               const struct rasterpos_box* changed, bool is_swap);
/* Later requests on the connection find the last frame in the window, and exact. */
void rasterpos_make_wire_window_exact(struct rasterpos_wire_window* window);

#ifdef __cplusplus
}
#endif

#endif
