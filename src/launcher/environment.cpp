#include "launcher/environment.h"

#include <sys/auxv.h>

#include <set>

#include "launcher/installation.h"
#include "launcher/path_list.h"
#include "support/options.h"

namespace rasterpos::launcher {
namespace {

namespace fs = std::filesystem;

constexpr const char* kDriverLibrary = "rasterpos-driver.so";
constexpr const char* kPreloadLibrary = "rasterpos-preload.so";
constexpr const char* kLibGlLibrary = "rasterpos-libgl.so";
constexpr const char* kEglVendorFiles = "__EGL_VENDOR_LIBRARY_FILENAMES";

void set(const char* name, const std::string& value) { setenv(name, value.c_str(), 1); }

// See make_platform_folders.sh.
fs::path platform_folder(const fs::path& private_folder) {
  // NOLINTNEXTLINE(performance-no-int-to-ptr): that is how the kernel gives it
  const auto* platform = reinterpret_cast<const char*>(getauxval(AT_PLATFORM));
  std::error_code ignored;
  const bool is_known = platform && fs::exists(private_folder / "platform" / platform, ignored);
  return private_folder / "platform" / (is_known ? "${PLATFORM}" : "native");
}

// Each folder in the library path slows the start of every process by a twentieth, so there is one as a rule.
void set_libraries(const fs::path& private_folder, const Plan& plan) {
  // An empty entry is the current folder.
  std::vector<std::string> folders = split_keeping_empty(variable("LD_LIBRARY_PATH"));
  std::erase_if(folders, [](const std::string& folder) { return is_our_folder(folder); });
  std::vector<std::string> libraries = split(variable("LD_PRELOAD"), ": ");
  std::erase_if(libraries, [](const fs::path& library) {
    return library.has_parent_path()
               ? is_our_folder(library.parent_path())
               : library == kDriverLibrary || library == kPreloadLibrary || library == kLibGlLibrary ||
                     library == "libGLX_anchor.so" || library == "libGL.so.1";
  });

  const fs::path platform = platform_folder(private_folder);
  const char* ours = kDriverLibrary;
  std::vector<std::string> our_folders{private_folder};
  if (plan.route == Route::kPreload && plan.replaces_libgl) {
    ours = kLibGlLibrary;
    our_folders = {platform / "libraries", private_folder};
    if (plan.is_for_i386) our_folders.push_back(private_folder / "i386");
  } else if (plan.route == Route::kPreload) {
    ours = kPreloadLibrary;
    our_folders = {private_folder / "guest"};
  }
  // LD_PRELOAD cannot hold a space, but the library path, where a bare name is looked up, can.
  const bool has_space = platform.string().find(' ') != std::string::npos;
  if (has_space) our_folders.push_back(platform);
  folders.insert(folders.begin(), our_folders.begin(), our_folders.end());
  // Last, so that a tracer or sanitizer that is preloaded stays in front.
  libraries.push_back(has_space ? ours : platform / ours);
  set("LD_LIBRARY_PATH", join(folders));
  set("LD_PRELOAD", join(libraries));

  // Our libraries say so too, but a program may have defaults of its own.
  const std::string any_order = "verify_asan_link_order=0";
  const std::string asan = variable("ASAN_OPTIONS");
  if (asan.find(any_order) == std::string::npos) set("ASAN_OPTIONS", asan.empty() ? any_order : any_order + ":" + asan);
}

// Those that glvnd would load without us.
std::vector<std::string> system_egl_vendors() {
  if (std::getenv(kEglVendorFiles)) return split(variable(kEglVendorFiles));
  const char* chosen = std::getenv("__EGL_VENDOR_LIBRARY_DIRS");
  std::vector<std::string> files;
  for (const std::string& folder : split(chosen ? chosen : "/etc/glvnd/egl_vendor.d:/usr/share/glvnd/egl_vendor.d")) {
    std::set<std::string> sorted;
    std::error_code error;
    for (fs::directory_iterator entry(folder, error); !error && entry != fs::directory_iterator();
         entry.increment(error)) {
      if (entry->path().extension() == ".json") sorted.insert(entry->path());
    }
    files.insert(files.end(), sorted.begin(), sorted.end());
  }
  return files;
}

// EGL has only the driver, on both routes. The system's vendors serve the platforms that it lacks.
void set_egl_vendors(const fs::path& private_folder) {
  std::vector<std::string> files = system_egl_vendors();
  std::erase_if(files, [](const fs::path& file) { return is_our_folder(file.parent_path()); });
  files.insert(files.begin(), private_folder / "egl_vendor.json");
  set(kEglVendorFiles, join(files));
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

void prepare_environment(const fs::path& private_folder, const Plan& plan, const Arguments& arguments) {
  set_libraries(private_folder, plan);
  set_egl_vendors(private_folder);
  set_options(arguments);

  if (plan.route == Route::kDriver) {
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
