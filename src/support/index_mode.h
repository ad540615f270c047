// The one place that decides whether a program wants colour indices. docs/developers/index-mode.md has the rule as a
// table.
//
// The system's Mesa gives colours whatever is asked for, so there are programs that leave GLX_RGBA out and draw in
// them. And many would take 256 cells for their Xlib drawing if they could, but are better off with TrueColor.
#pragma once

#include "support/imports.h"
#include "support/options.h"

namespace rasterpos {

// One that could mean indices: glXChooseVisual without GLX_RGBA, or else a search for PseudoColor through Xlib.
struct VisualRequest {
  bool is_to_glx = false;
  int buffer_bits = 0;
  // It asks for more than a bit of some colour, or for an accumulation buffer.
  bool has_color_sizes = false;
};

struct IndexDecision {
  bool wants_indices;
  const char* reason;
};

// The first is for the code that is calling.
IndexDecision judge(const VisualRequest& request, IndexMode mode);
IndexDecision judge(const VisualRequest& request, const Imports& program);

// Before any request. Such a program may share between contexts of both modes, which takes a single GLX.
bool may_want_indices(IndexMode mode);

}  // namespace rasterpos
