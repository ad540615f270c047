// The kinds of random program, by the names that random-program takes.
#pragma once

#include <stdexcept>

#include "gl/random/frames.h"
#include "gl/random/lists.h"
#include "gl/random/meshes.h"
#include "gl/random/passes.h"
#include "gl/random/program.h"
#include "gl/random/textures.h"

namespace harness {

// Opens a window.
inline Log run_random(const std::string& kind, unsigned seed, const std::set<int>& left_out = {}) {
  const auto frames = [&](Scope scope) { return run_random_frames(seed, scope, left_out); };
  if (kind == "plain") return run_random_program(seed, Extra::kNothing, left_out);
  if (kind == "raster") return run_random_program(seed, Extra::kRasterCalls, left_out);
  if (kind == "detours") return run_random_program(seed, Extra::kDetours, left_out);
  if (kind == "all-frames") return frames({.is_ours_alone = true});
  if (kind == "frames") return frames({});
  if (kind == "reference-frames") return frames({.is_reference = true});
  if (kind == "loose-frames") return frames({.has_ties = false});
  if (kind == "reference-loose-frames") return frames({.has_ties = false, .is_reference = true});
  if (kind == "meshes" || kind == "all-meshes") return run_random_meshes(seed, kind == "all-meshes", left_out);
  if (kind == "passes" || kind == "all-passes") return run_random_passes(seed, kind == "all-passes", left_out);
  if (kind == "textures") return run_random_textures(seed, left_out);
  if (kind == "unlisted") return run_random_calls(seed, Listing::kNone, left_out);
  if (kind == "listed") return run_random_calls(seed, Listing::kCompileThenCall, left_out);
  if (kind == "executed") return run_random_calls(seed, Listing::kCompileAndExecute, left_out);
  throw std::runtime_error("there is no kind '" + kind + "'; docs/developers/developing.md lists them");
}

}  // namespace harness
