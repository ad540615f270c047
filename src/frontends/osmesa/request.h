// What OSMesaCreateContextAttribs asks for.
#pragma once

#include <GL/osmesa.h>

#include <optional>

namespace rasterpos::osmesa {

struct Request {
  int format = OSMESA_RGBA;
  int depth_bits = 0;
  int stencil_bits = 0;
  int accum_bits = 0;
  int profile = OSMESA_COMPAT_PROFILE;
  int major = 1;
  int minor = 0;

  // Empty for a bad name or value. A null list is an empty one.
  static std::optional<Request> parse(const int* attributes);
};

}  // namespace rasterpos::osmesa
