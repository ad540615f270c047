// The libGL.so.1 that a program would get without us.
#pragma once

#include "launcher/program.h"

namespace rasterpos::launcher {

struct LibGl {
  // Only glvnd's loads a vendor.
  enum Kind : uint8_t { kGlvnd, kOther, kUnusable };
  Kind kind = kGlvnd;
  // For the last two: what to tell the user.
  std::string description;
};

// It asks the loader, which runs none of the library's code.
LibGl find_libgl(const Program& program);

}  // namespace rasterpos::launcher
