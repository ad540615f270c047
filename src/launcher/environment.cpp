#include "launcher/environment.h"

#include "launcher/installation.h"
#include "launcher/path_list.h"
#include "support/options.h"

namespace rasterpos::launcher {
namespace {

namespace fs = std::filesystem;

constexpr const char* kAnchor = "libGLX_anchor.so";

void set(const char* name, const std::string& value) { setenv(name, value.c_str(), 1); }

void set_library_path(const fs::path& private_folder, Route route) {
  std::vector<std::string> folders = split(variable("LD_LIBRARY_PATH"));
  std::erase_if(folders, [](const std::string& folder) { return is_our_folder(folder); });
  folders.insert(folders.begin(), route == Route::kDriver ? private_folder : private_folder / "preload");
  set("LD_LIBRARY_PATH", join(folders));
}

void set_preload(const fs::path& private_folder, Route route) {
  const fs::path ours = route == Route::kDriver ? private_folder / kAnchor : private_folder / "preload/libGL.so.1";
  std::vector<std::string> libraries = split(variable("LD_PRELOAD"), ": ");
  std::erase_if(libraries, [](const fs::path& library) {
    return library.has_parent_path() ? is_our_folder(library.parent_path())
                                     : library == kAnchor || library == "libGL.so.1";
  });
  // Last, so that a tracer or sanitizer that is preloaded stays in front. LD_PRELOAD cannot hold a space, but the
  // library path, where a bare name is looked up, can.
  libraries.push_back(ours.string().find(' ') == std::string::npos ? ours : ours.filename());
  set("LD_PRELOAD", join(libraries));
}

void set_options(const Arguments& arguments) {
  std::vector<std::string> flags = split(variable(kDebugVariable), ", ");
  // Here, once, and also for a program that never makes a context.
  if (std::erase(flags, "help") != 0) print_debug_help(stderr);
  if (arguments.stats && std::ranges::count(flags, "stats") == 0) flags.emplace_back("stats");
  if (flags.empty()) {
    unsetenv(kDebugVariable);
  } else {
    set(kDebugVariable, join(flags, ','));
  }
  if (arguments.keep_edge_labels) set(kKeepEdgeLabelsVariable, "1");
  if (arguments.bitmap_scale) set(kBitmapScaleVariable, std::to_string(*arguments.bitmap_scale));
}

}  // namespace

void prepare_environment(const fs::path& private_folder, Route route, const Arguments& arguments) {
  set_library_path(private_folder, route);
  set_preload(private_folder, route);
  set_options(arguments);

  // EGL has only the driver, on both routes.
  set("__EGL_VENDOR_LIBRARY_FILENAMES", private_folder / "egl_vendor.json");
  if (route == Route::kDriver) {
    set("__GLX_VENDOR_LIBRARY_NAME", "rasterpos");
    unsetenv("__GLX_FORCE_VENDOR_LIBRARY_0");
  } else if (std::string_view(variable("__GLX_VENDOR_LIBRARY_NAME")) == "rasterpos") {
    unsetenv("__GLX_VENDOR_LIBRARY_NAME");
  }

  // llvmpipe, even where there is a GPU.
  set("LIBGL_ALWAYS_SOFTWARE", "1");
  set("GALLIUM_DRIVER", "llvmpipe");
  unsetenv("MESA_LOADER_DRIVER_OVERRIDE");
  unsetenv("LIBGL_ALWAYS_INDIRECT");
}

}  // namespace rasterpos::launcher
