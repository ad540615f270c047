// The calls of extensions that we do not list, for which a result of 0 would mean success. Programs call them unasked.
#include <GL/glx.h>

#include <cstdint>

#include "support/exports.h"

namespace {

// Mesa's MESA_GLINTEROP_UNSUPPORTED.
constexpr int kNoInterop = 10;

}  // namespace

RASTERPOS_EXPORT int glXGetVideoSyncSGI(unsigned* /*count*/) { return GLX_BAD_CONTEXT; }

RASTERPOS_EXPORT int glXWaitVideoSyncSGI(int divisor, int remainder, unsigned* /*count*/) {
  return divisor <= 0 || remainder < 0 ? GLX_BAD_VALUE : GLX_BAD_CONTEXT;
}

RASTERPOS_EXPORT int64_t glXSwapBuffersMscOML(Display* /*display*/, GLXDrawable /*drawable*/, int64_t /*target*/,
                                              int64_t /*divisor*/, int64_t /*remainder*/) {
  return -1;
}

RASTERPOS_EXPORT int glXGLInteropQueryDeviceInfoMESA(Display* /*display*/, GLXContext /*context*/, void* /*device*/) {
  return kNoInterop;
}

RASTERPOS_EXPORT int glXGLInteropExportObjectMESA(Display* /*display*/, GLXContext /*context*/, void* /*in*/,
                                                  void* /*out*/) {
  return kNoInterop;
}

RASTERPOS_EXPORT int glXGLInteropFlushObjectsMESA(Display* /*display*/, GLXContext /*context*/, unsigned /*count*/,
                                                  void* /*objects*/, void* /*out*/) {
  return kNoInterop;
}
