#include "launcher/route.h"

namespace rasterpos::launcher {
namespace {

// Empty if the driver can work.
std::string driver_obstacle(const System& system, const Program& program) {
  if (program.is_i386) return "32-bit programs have only the preload";
  if (program.bundled_libgl) return "the program brings its own " + program.bundled_libgl->string();
  if (!system.display_error.empty()) return "";
  if (system.glx == ServerGlx::kAbsent) return "the X server has no GLX extension";
  if (system.glx == ServerGlx::kNoMatchingConfig) return "the X server's GLX configs do not match Mesa's";
  if (!system.has_glvnd) return "glvnd's libGLX.so.0 is not installed";
  return system.driver_error.empty() ? "" : "the driver does not load: " + system.driver_error;
}

}  // namespace

Interest interest_in_server(const Arguments& arguments, const Program& program) {
  if (arguments.route == Route::kPreload)
    return arguments.action == Action::kCheck ? Interest::kPreload : Interest::kNone;
  if (program.is_i386 || program.bundled_libgl) return Interest::kPreload;
  if (arguments.route == Route::kDriver) return Interest::kDriver;
  return program.may_use_indices ? Interest::kPreload : Interest::kBestRoute;
}

Plan make_plan(std::optional<Route> asked, const System& system, const Program& program) {
  Plan plan;
  const std::string against_driver = driver_obstacle(system, program);
  if (program.is_i386) asked.reset();
  if (asked) {
    plan.route = *asked;
    plan.reason = "it was asked for";
  } else if (!against_driver.empty()) {
    plan.route = Route::kPreload;
    plan.reason = against_driver;
  } else if (program.may_use_indices && system.display_error.empty()) {
    plan.route = Route::kPreload;
    plan.reason = "the program may use colour-index mode";
  } else if (!system.shares_memory_by_number && system.display_error.empty()) {
    plan.route = Route::kPreload;
    plan.reason = "the driver could not share memory with the X server, and would send whole frames";
  } else if (system.display_error.empty()) {
    plan.reason = "the X server has GLX and shares memory with us, and glvnd is installed";
  } else {
    plan.reason = "without a display only EGL and OSMesa can work";
  }

  plan.is_for_i386 = program.is_i386;
  plan.replaces_libgl = program.is_i386 || (!system.has_libgl && !program.bundled_libgl);

  if (program.is_i386 && !system.has_i386_libraries)
    plan.obstacles.push_back(program.path.string() +
                             ": it is a 32-bit program, and this rasterpos has no 32-bit libraries");
  for (const std::string& obstacle : program.obstacles)
    plan.obstacles.push_back(program.path.string() + ": " + obstacle);
  if (program.is_script) {
    plan.notes.push_back(program.path.string() +
                         " is a script, and this check cannot see into it; check the program that it starts");
  }
  if (program.links_egl) return plan;
  if (program.asks_for_osmesa && !(program.links_glx && system.display_error.empty())) return plan;
  if (!system.display_error.empty()) plan.obstacles.push_back(system.display_error);
  if (plan.route == Route::kDriver && !against_driver.empty()) {
    plan.obstacles.push_back("the driver cannot work, because " + against_driver + "; use --preload");
  }
  return plan;
}

}  // namespace rasterpos::launcher
