#include "launcher/system.h"

#include <dlfcn.h>
#include <link.h>
#include <xcb/xcb.h>

#include "launcher/server_keeper.h"
#include "support/options.h"
#include "xserver/shared_memory.h"

namespace rasterpos::launcher {
namespace {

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

bool can_share(xcb_connection_t* connection, xserver::Sharing sharing) {
  const auto segment = xserver::lists_shared_memory(connection) ? share_memory(connection, sharing, 1) : std::nullopt;
  if (segment) release(connection, *segment);
  return segment.has_value();
}

void examine_server(xcb_connection_t* connection, int screen, Interest interest, bool for_report, System& system) {
  start_examining_glx(connection);
  if (for_report || interest == Interest::kBestRoute)
    system.shares_memory_by_number = can_share(connection, xserver::Sharing::kByNumber);
  if (for_report && !system.shares_memory_by_number)
    system.shares_memory_by_descriptor = can_share(connection, xserver::Sharing::kByDescriptor);
  const bool may_take_driver =
      interest == Interest::kDriver || (interest == Interest::kBestRoute && system.shares_memory_by_number);
  system.glx = examine_glx(connection, screen, /*with_configs=*/may_take_driver);
}

}  // namespace

System examine_system(const std::filesystem::path& private_folder, Interest interest, bool for_report) {
  System system;
  std::error_code ignored;
  system.has_i386_libraries = std::filesystem::exists(private_folder / "i386/libGL_rasterpos.so", ignored);
  find_glvnd(system);
  const std::string name = variable("DISPLAY");
  if (name.empty()) system.display_error = "no X display: DISPLAY is not set";
  if (name.empty() || interest == Interest::kNone) return system;

  int screen = 0;
  xcb_connection_t* connection = xcb_connect(name.c_str(), &screen);
  if (xcb_connection_has_error(connection) != 0) {
    system.display_error = "cannot open the X display '" + name + "' that DISPLAY names";
    xcb_disconnect(connection);
    return system;
  }
  examine_server(connection, screen, interest, for_report, system);
  leave_without_reset(connection);
  if (system.glx == ServerGlx::kUsable && system.has_glvnd &&
      std::filesystem::exists(private_folder / "portable", ignored) &&
      !dlopen((private_folder / "libGLX_rasterpos.so.0").c_str(), RTLD_NOW | RTLD_LOCAL)) {
    system.driver_error = dlerror();
  }
  return system;
}

}  // namespace rasterpos::launcher
