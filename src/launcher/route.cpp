#include "launcher/route.h"

namespace rasterpos::launcher {

Plan make_plan(std::optional<Route> asked, const Program& program, const LibGl& libgl, bool may_open_windows) {
  Plan plan{.reason = "libGL is glvnd's",
            .replaces_libgl = program.is_i386 || libgl.kind == LibGl::kUnusable,
            .obstacles = {}};
  const bool is_against_glvnd = libgl.kind == LibGl::kOther || (libgl.kind == LibGl::kUnusable && may_open_windows);
  if (program.is_i386) {
    plan.route = Route::kPreload;
    plan.reason = "32-bit programs have only the preload";
  } else if (asked) {
    plan.route = *asked;
    plan.reason = "it was asked for";
  } else if (is_against_glvnd) {
    plan.route = Route::kPreload;
    plan.reason = libgl.description;
  } else if (libgl.kind == LibGl::kUnusable) {
    plan.reason = "without a display only EGL and OSMesa can work";
  }

  for (const std::string& obstacle : program.obstacles)
    plan.obstacles.push_back(program.path.string() + ": " + obstacle);
  const bool can_do_without_glx =
      program.links_egl || program.is_told_egl || program.links_osmesa || program.is_told_osmesa;
  if (plan.route == Route::kDriver && is_against_glvnd && !can_do_without_glx)
    plan.obstacles.push_back("the driver cannot work, because " + libgl.description + "; use --preload");
  return plan;
}

}  // namespace rasterpos::launcher
