/* The hook through which Mesa's EGL stays the only software device that glvnd lists. */
#ifndef RASTERPOS_EGL_DEVICES_H
#define RASTERPOS_EGL_DEVICES_H

#ifdef __cplusplus
extern "C" {
#endif

/* For while glvnd loads its vendors. It takes any address in glvnd's libEGL. */
void rasterpos_hide_other_software_device(const void* in_glvnd);

#ifdef __cplusplus
}
#endif

#endif
