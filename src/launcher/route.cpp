#include "launcher/route.h"

#include <dlfcn.h>
#include <link.h>
#include <xcb/xcb.h>

#include "launcher/server_keeper.h"
#include "support/options.h"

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

// Not by opening them: under another launcher, their names would mean our preload.
void find_glvnd(System& system) {
  const link_map* dispatch = nullptr;
  void* library = dlopen("libGLdispatch.so.0", RTLD_LAZY | RTLD_LOCAL);
  if (!library || dlinfo(library, RTLD_DI_LINKMAP, static_cast<void*>(&dispatch)) != 0) return;
  const std::filesystem::path folder = std::filesystem::path(dispatch->l_name).parent_path();
  std::error_code ignored;
  system.has_glvnd = std::filesystem::exists(folder / "libGLX.so.0", ignored);
  system.has_libgl = std::filesystem::exists(folder / "libGL.so.1", ignored);
}

}  // namespace

System examine_system(const std::filesystem::path& private_folder, bool needs_server) {
  System system;
  std::error_code ignored;
  system.has_i386_libraries = std::filesystem::exists(private_folder / "i386/libGL_rasterpos.so", ignored);
  find_glvnd(system);
  const std::string name = variable("DISPLAY");
  if (name.empty()) system.display_error = "no X display: DISPLAY is not set";
  if (name.empty() || !needs_server) return system;

  int screen = 0;
  xcb_connection_t* connection = xcb_connect(name.c_str(), &screen);
  if (xcb_connection_has_error(connection) != 0) {
    system.display_error = "cannot open the X display '" + name + "' that DISPLAY names";
    xcb_disconnect(connection);
    return system;
  }
  system.glx = examine_glx(connection, screen);
  leave_without_reset(connection);
  if (system.glx == ServerGlx::kUsable && system.has_glvnd &&
      std::filesystem::exists(private_folder / "portable", ignored) &&
      !dlopen((private_folder / "libGLX_rasterpos.so.0").c_str(), RTLD_NOW | RTLD_LOCAL)) {
    system.driver_error = dlerror();
  }
  return system;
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
  } else if (system.display_error.empty()) {
    plan.reason = "the X server has GLX, and glvnd is installed";
  } else {
    plan.reason = "without a display only EGL can work";
  }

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
  if (!system.display_error.empty()) plan.obstacles.push_back(system.display_error);
  if (plan.route == Route::kDriver && !against_driver.empty()) {
    plan.obstacles.push_back("the driver cannot work, because " + against_driver + "; use --preload");
  }
  return plan;
}

}  // namespace rasterpos::launcher
