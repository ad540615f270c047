// Lists of GLX's functions, as glvnd has them. Each calls `each` for every name.
#pragma once

#include <algorithm>
#include <array>

namespace rasterpos {

// A function's name as the argument of a template.
template <size_t Size>
struct Name {
  // NOLINTNEXTLINE(modernize-avoid-c-arrays,google-explicit-constructor): it is made from a literal
  constexpr Name(const char (&literal)[Size]) { std::copy_n(literal, Size, text.begin()); }
  std::array<char, Size> text{};
};

}  // namespace rasterpos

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

// The functions that only extensions have, in Mesa's GLX or in ours.
#define RASTERPOS_EXTENSION_GLX_FUNCTIONS(each)                                                                       \
  each(glXBindTexImageEXT) each(glXCopySubBufferMESA) each(glXCreateContextAttribsARB) each(glXCreateGLXPbufferSGIX)  \
  each(glXCreateGLXPixmapMESA) each(glXCreateGLXPixmapWithConfigSGIX) each(glXFreeContextEXT)                         \
  each(glXGetDriverConfig) each(glXGetFBConfigFromVisualSGIX) each(glXGetMscRateOML) each(glXGetScreenDriver)         \
  each(glXGetSwapIntervalMESA) each(glXGetSyncValuesOML) each(glXGetVideoSyncSGI) each(glXGLInteropExportObjectMESA)  \
  each(glXGLInteropFlushObjectsMESA) each(glXGLInteropQueryDeviceInfoMESA) each(glXImportContextEXT)                  \
  each(glXQueryCurrentRendererIntegerMESA) each(glXQueryCurrentRendererStringMESA) each(glXQueryRendererIntegerMESA)  \
  each(glXQueryRendererStringMESA) each(glXReleaseBuffersMESA) each(glXReleaseTexImageEXT) each(glXSwapBuffersMscOML) \
  each(glXSwapIntervalEXT) each(glXSwapIntervalMESA) each(glXSwapIntervalSGI) each(glXWaitForMscOML)                  \
  each(glXWaitForSbcOML) each(glXWaitVideoSyncSGI) each(glXGetContextIDEXT)

// The names that core functions had as extensions. Each calls each(alias, core).
#define RASTERPOS_GLX_ALIASES(each)                                                                                   \
  each(glXChooseFBConfigSGIX, glXChooseFBConfig) each(glXCreateContextWithConfigSGIX, glXCreateNewContext)            \
  each(glXDestroyGLXPbufferSGIX, glXDestroyPbuffer) each(glXGetCurrentDisplayEXT, glXGetCurrentDisplay)               \
  each(glXGetCurrentReadDrawableSGI, glXGetCurrentReadDrawable) each(glXGetFBConfigAttribSGIX, glXGetFBConfigAttrib)  \
  each(glXGetSelectedEventSGIX, glXGetSelectedEvent) each(glXGetVisualFromFBConfigSGIX, glXGetVisualFromFBConfig)     \
  each(glXMakeCurrentReadSGI, glXMakeContextCurrent) each(glXQueryContextInfoEXT, glXQueryContext)                    \
  each(glXQueryGLXPbufferSGIX, glXQueryDrawable) each(glXSelectEventSGIX, glXSelectEvent)
// clang-format on
