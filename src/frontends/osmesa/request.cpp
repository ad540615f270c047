#include "frontends/osmesa/request.h"

#include "frontends/osmesa/formats.h"

namespace rasterpos::osmesa {

std::optional<Request> Request::parse(const int* attributes) {
  Request request;
  for (const int* pair = attributes; pair && pair[0] != 0; pair += 2) {
    if (pair[1] < 0) return std::nullopt;
    switch (pair[0]) {
      case OSMESA_FORMAT: request.format = pair[1]; break;
      case OSMESA_DEPTH_BITS: request.depth_bits = pair[1]; break;
      case OSMESA_STENCIL_BITS: request.stencil_bits = pair[1]; break;
      case OSMESA_ACCUM_BITS: request.accum_bits = pair[1]; break;
      case OSMESA_PROFILE: request.profile = pair[1]; break;
      case OSMESA_CONTEXT_MAJOR_VERSION: request.major = pair[1]; break;
      case OSMESA_CONTEXT_MINOR_VERSION: request.minor = pair[1]; break;
      default: return std::nullopt;
    }
  }
  const bool may_be_core = request.format != OSMESA_COLOR_INDEX;
  const bool has_profile =
      request.profile == OSMESA_COMPAT_PROFILE || (request.profile == OSMESA_CORE_PROFILE && may_be_core);
  return is_format(request.format) && has_profile && request.major >= 1 ? std::optional(request) : std::nullopt;
}

}  // namespace rasterpos::osmesa
