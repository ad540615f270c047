/* The hooks for what Mesa's EGL does before it has a context. */
#ifndef RASTERPOS_EGL_DISPLAY_H
#define RASTERPOS_EGL_DISPLAY_H

#ifdef __cplusplus
extern "C" {
#endif

struct xcb_connection_t;

/* Makes ours the only software device that glvnd lists. It is for while glvnd loads its vendors, and takes any address
 * in glvnd's libEGL. */
void rasterpos_hide_other_software_device(const void* in_glvnd);

/* Lets the size of text follow a new X display. It asks the server only if the bitmap scale is "auto". */
void rasterpos_read_screen_dpi(struct xcb_connection_t* connection);

#ifdef __cplusplus
}
#endif

#endif
