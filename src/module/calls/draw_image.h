// The ways from a placed image to the framebuffer, shared by glDrawPixels and glCopyPixels (18.1).
#pragma once

#include "module/calls/module.h"
#include "module/images/source_format.h"
#include "module/llvmpipe/target.h"

namespace rasterpos {

struct ImageDraw {
  const Target& target;
  const Image& image;
  const SourceFormat& format;
  const Placement& placement;
  Counter when_direct;
};

// False if memory ran out.
[[nodiscard]] bool draw_image(Module& module, const ImageDraw& draw);

}  // namespace rasterpos
