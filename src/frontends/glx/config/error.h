// The errors of a GLX call. One is thrown where it is found, and raised when the call holds no lock any more.
#pragma once

#include <X11/X.h>

#include <cstdint>

namespace rasterpos::glx {

// In the protocol's order.
enum class GlxError : uint8_t {
  kBadContext,
  kBadContextState,
  kBadDrawable,
  kBadPixmap,
  kBadContextTag,
  kBadCurrentWindow,
  kBadRenderRequest,
  kBadLargeRequest,
  kUnsupportedPrivateRequest,
  kBadFbConfig,
  kBadPbuffer,
  kBadCurrentDrawable,
  kBadWindow,
  kBadProfile,
};

struct Error {
  explicit Error(int core_code, XID subject = 0) : code(core_code), resource(subject) {}
  explicit Error(GlxError glx_code, XID subject = 0)
      : code(static_cast<int>(glx_code)), is_glx(true), resource(subject) {}

  int code;
  bool is_glx = false;
  XID resource;
};

}  // namespace rasterpos::glx
