// Frames of many primitives from a seed, as old programs draw them, and all that can be seen of those frames.
#pragma once

#include <set>

#include "gl/random/log.h"

namespace harness {

struct Scope {
  // With raster calls, and with what shows the faults of other Mesas that docs/developers/conformance.md lists.
  bool is_ours_alone = false;
  // Mesa's releases differ in which pixels a line has when it ends exactly on the edge of a diamond.
  bool has_ties = true;
  // The same steps, in buffers that llvmpipe's linear rasterizer does not take.
  bool is_reference = false;
};

Log run_random_frames(unsigned seed, Scope scope, const std::set<int>& left_out);

}  // namespace harness
