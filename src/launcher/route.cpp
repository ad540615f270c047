#include "launcher/route.h"

#include <dlfcn.h>
#include <xcb/xcb.h>

#include "support/options.h"

namespace rasterpos::launcher {
namespace {

// Empty if the driver can work.
std::string driver_obstacle(const System& system, const Program& program) {
  if (program.bundled_libgl) return "the program brings its own " + program.bundled_libgl->string();
  if (!system.display_error.empty()) return "";
  if (system.glx == ServerGlx::kAbsent) return "the X server has no GLX extension";
  if (system.glx == ServerGlx::kNoMatchingConfig) return "the X server's GLX configs do not match Mesa's";
  return system.has_glvnd ? "" : "glvnd's libGLX.so.0 is not installed";
}

}  // namespace

System examine_system() {
  System system;
  const std::string name = variable("DISPLAY");
  if (name.empty()) {
    system.display_error = "no X display: DISPLAY is not set";
    return system;
  }
  int screen = 0;
  xcb_connection_t* connection = xcb_connect(name.c_str(), &screen);
  if (xcb_connection_has_error(connection) != 0) {
    system.display_error = "cannot open the X display '" + name + "' that DISPLAY names";
  } else {
    system.glx = examine_glx(connection, screen);
    system.has_glvnd = dlopen("libGLX.so.0", RTLD_LAZY | RTLD_LOCAL) != nullptr;
  }
  xcb_disconnect(connection);
  return system;
}

Plan make_plan(std::optional<Route> asked, const System& system, const Program& program) {
  Plan plan;
  const std::string against_driver = driver_obstacle(system, program);
  if (asked) {
    plan.route = *asked;
    plan.reason = "it was asked for";
  } else if (!against_driver.empty()) {
    plan.route = Route::kPreload;
    plan.reason = against_driver;
  } else if (program.may_use_indices && system.display_error.empty()) {
    plan.route = Route::kPreload;
    plan.reason = "the program may use colour-index mode";
  } else if (system.display_error.empty()) {
    plan.reason = "the X server has GLX, and glvnd is installed";
  } else {
    plan.reason = "without a display only EGL can work";
  }

  for (const std::string& obstacle : program.obstacles)
    plan.obstacles.push_back(program.path.string() + ": " + obstacle);
  if (program.is_script) {
    plan.notes.push_back(program.path.string() +
                         " is a script, and this check cannot see into it; check the program that it starts");
  }
  if (program.links_egl) return plan;
  if (!system.display_error.empty()) plan.obstacles.push_back(system.display_error);
  if (plan.route == Route::kDriver && !against_driver.empty()) {
    plan.obstacles.push_back("the driver cannot work, because " + against_driver + "; use --preload");
  }
  return plan;
}

}  // namespace rasterpos::launcher
