// Lists of GLX's functions, as glvnd has them. Each calls `each` for every name.
#pragma once

// Those that libGL takes from libGLX in a table, and in that table's order.
// clang-format off
#define RASTERPOS_CORE_GLX_FUNCTIONS(each)                                                                            \
  each(glXChooseFBConfig) each(glXChooseVisual) each(glXCopyContext) each(glXCreateContext) each(glXCreateGLXPixmap)  \
  each(glXCreateNewContext) each(glXCreatePbuffer) each(glXCreatePixmap) each(glXCreateWindow)                        \
  each(glXDestroyContext) each(glXDestroyGLXPixmap) each(glXDestroyPbuffer) each(glXDestroyPixmap)                    \
  each(glXDestroyWindow) each(glXGetClientString) each(glXGetConfig) each(glXGetCurrentContext)                       \
  each(glXGetCurrentDrawable) each(glXGetCurrentReadDrawable) each(glXGetFBConfigAttrib) each(glXGetFBConfigs)        \
  each(glXGetProcAddress) each(glXGetProcAddressARB) each(glXGetSelectedEvent) each(glXGetVisualFromFBConfig)         \
  each(glXIsDirect) each(glXMakeContextCurrent) each(glXMakeCurrent) each(glXQueryContext) each(glXQueryDrawable)     \
  each(glXQueryExtension) each(glXQueryExtensionsString) each(glXQueryServerString) each(glXQueryVersion)             \
  each(glXSelectEvent) each(glXSwapBuffers) each(glXUseXFont) each(glXWaitGL) each(glXWaitX)

// Those that libGLX may ask a vendor for as it loads it.
#define RASTERPOS_VENDOR_GLX_FUNCTIONS(each) \
  RASTERPOS_CORE_GLX_FUNCTIONS(each) each(glXCreateContextAttribsARB) each(glXFreeContextEXT) each(glXImportContextEXT)
// clang-format on
