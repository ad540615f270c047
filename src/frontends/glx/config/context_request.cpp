#include "frontends/glx/config/context_request.h"

#include <array>

#include "frontends/glx/config/error.h"

namespace rasterpos::glx {
namespace {

constexpr int kDebugOrRobust = GLX_CONTEXT_DEBUG_BIT_ARB | GLX_CONTEXT_ROBUST_ACCESS_BIT_ARB;

// Whether the value is `yes`.
bool either(int value, int yes, int no, int error = BadValue) {
  if (value != yes && value != no) throw Error(error, value);
  return value == yes;
}

// A version after the last that we know may exist, and then fails as one that we lack.
bool may_exist(const ContextRequest& request, bool is_es) {
  const std::array last_minors = is_es ? std::array{1, 0, 2} : std::array{5, 1, 3};
  if (request.major < 1 || request.minor < 0) return false;
  return request.major > 3 ? !is_es : request.minor <= last_minors[request.major - 1];
}

Api api_for(const ContextRequest& request, int profile) {
  const bool is_es = profile == GLX_CONTEXT_ES_PROFILE_BIT_EXT;
  if (!is_es && profile != GLX_CONTEXT_CORE_PROFILE_BIT_ARB && profile != GLX_CONTEXT_COMPATIBILITY_PROFILE_BIT_ARB)
    throw Error(GlxError::kBadProfile);
  if (!may_exist(request, is_es)) throw is_es ? Error(GlxError::kBadProfile) : Error(BadMatch);
  const bool looks_forward = (request.flags & GLX_CONTEXT_FORWARD_COMPATIBLE_BIT_ARB) != 0;
  if (looks_forward && request.major < 3) throw Error(BadMatch);
  if (is_es) return request.major == 1 ? Api::kEs1 : Api::kEs2;
  const bool has_profiles = request.major > 3 || (request.major == 3 && request.minor >= 2);
  return looks_forward || (has_profiles && profile == GLX_CONTEXT_CORE_PROFILE_BIT_ARB) ? Api::kCore
                                                                                        : Api::kCompatibility;
}

}  // namespace

ContextRequest ContextRequest::parse(const int* attributes) {
  ContextRequest request;
  int profile = GLX_CONTEXT_CORE_PROFILE_BIT_ARB;
  for (; attributes && attributes[0] != None; attributes += 2) {
    const int value = attributes[1];
    switch (attributes[0]) {
      case GLX_CONTEXT_MAJOR_VERSION_ARB: request.major = value; break;
      case GLX_CONTEXT_MINOR_VERSION_ARB: request.minor = value; break;
      case GLX_CONTEXT_PROFILE_MASK_ARB: profile = value; break;
      case GLX_CONTEXT_FLAGS_ARB: request.flags = value; break;
      case GLX_RENDER_TYPE: request.render_type = value; break;
      case GLX_SCREEN: request.screen = value; break;
      case GLX_CONTEXT_OPENGL_NO_ERROR_ARB: request.no_error = value != 0; break;
      case GLX_CONTEXT_RESET_NOTIFICATION_STRATEGY_ARB:
        request.loses_context_on_reset =
            either(value, GLX_LOSE_CONTEXT_ON_RESET_ARB, GLX_NO_RESET_NOTIFICATION_ARB, BadMatch);
        break;
      case GLX_CONTEXT_RELEASE_BEHAVIOR_ARB:
        request.flushes_on_release =
            either(value, GLX_CONTEXT_RELEASE_BEHAVIOR_FLUSH_ARB, GLX_CONTEXT_RELEASE_BEHAVIOR_NONE_ARB);
        break;
      default: throw Error(BadValue, attributes[0]);
    }
  }
  if ((request.flags & ~(kDebugOrRobust | GLX_CONTEXT_FORWARD_COMPATIBLE_BIT_ARB)) != 0) throw Error(BadValue);
  const bool is_indexed = either(request.render_type.value_or(GLX_RGBA_TYPE), GLX_COLOR_INDEX_TYPE, GLX_RGBA_TYPE);
  request.api = api_for(request, profile);
  if (request.no_error && (request.flags & kDebugOrRobust) != 0) throw Error(BadMatch);
  if (is_indexed && (request.major >= 3 || request.api != Api::kCompatibility)) throw Error(BadMatch);
  return request;
}

}  // namespace rasterpos::glx
