#include "launcher/environment.h"

#include <sys/auxv.h>

#include <set>

#include "launcher/installation.h"
#include "launcher/osmesa.h"
#include "support/options.h"
#include "support/text.h"

namespace rasterpos::launcher {
namespace {

namespace fs = std::filesystem;

constexpr const char* kEglVendorFiles = "__EGL_VENDOR_LIBRARY_FILENAMES";
constexpr const char* kGlxVendor = "__GLX_VENDOR_LIBRARY_NAME";

// See make_platform_folders.sh.
fs::path platform_folder(const fs::path& private_folder) {
  // NOLINTNEXTLINE(performance-no-int-to-ptr): that is how the kernel gives it
  const auto* platform = reinterpret_cast<const char*>(getauxval(AT_PLATFORM));
  std::error_code ignored;
  const bool is_known = platform && fs::exists(private_folder / "platform" / platform, ignored);
  return private_folder / "platform" / (is_known ? "${PLATFORM}" : "native");
}

// A user may preload our libOSMesa, to beat an RPATH.
bool is_our_preload(const fs::path& library) {
  const std::string name = library.filename();
  if (library.has_parent_path()) return is_our_folder(library.parent_path()) && !name.starts_with("libOSMesa");
  return name.starts_with("rasterpos-") || name == "libGLX_anchor.so" || name == "libGL.so.1";
}

// Each folder in the library path slows the start of every process by a twentieth, so there is one as a rule.
void set_libraries(const fs::path& private_folder, const Plan& plan, const Program& program, Variables& variables) {
  std::vector<std::string> folders = others_library_path();
  std::vector<std::string> libraries = split(variable("LD_PRELOAD"), ": ");
  std::erase_if(libraries, is_our_preload);

  const fs::path platform = platform_folder(private_folder);
  const char* ours = "rasterpos-vendor.so";
  std::vector<std::string> our_folders{private_folder / "vendor"};
  if (plan.route == Route::kDriver) {
    ours = "rasterpos-driver.so";
    our_folders = {private_folder};
  } else if (plan.route == Route::kPreload && plan.replaces_libgl) {
    ours = "rasterpos-libgl.so";
    our_folders = {platform / "libraries", private_folder};
    if (program.is_i386) our_folders.push_back(private_folder / "i386");
  } else if (plan.route == Route::kPreload) {
    ours = "rasterpos-preload.so";
    our_folders = {private_folder / "guest"};
  }
  // LD_PRELOAD cannot hold a space, but the library path, where a bare name is looked up, can.
  const bool has_space = platform.string().find(' ') != std::string::npos;
  if (has_space) our_folders.push_back(platform);
  folders.insert(folders.begin(), our_folders.begin(), our_folders.end());
  // Last, so that a tracer or sanitizer that is preloaded stays in front.
  const fs::path home = has_space ? "" : platform;
  libraries.push_back(home / ours);
  if (must_preload_osmesa(program)) libraries.push_back(home / "rasterpos-osmesa.so");
  variables["LD_LIBRARY_PATH"] = join(folders);
  variables["LD_PRELOAD"] = join(libraries);

  // Our libraries say so too, but a program may have defaults of its own.
  const std::string any_order = "verify_asan_link_order=0";
  const std::string asan = variable("ASAN_OPTIONS");
  const bool has_it = asan.find(any_order) != std::string::npos;
  variables["ASAN_OPTIONS"] = has_it ? asan : asan.empty() ? any_order : any_order + ":" + asan;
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

// EGL is Mesa's on every route. The system's vendors serve the platforms that it lacks.
std::string egl_vendors(const fs::path& private_folder) {
  std::vector<std::string> files = system_egl_vendors();
  std::erase_if(files, [](const fs::path& file) { return is_our_folder(file.parent_path()); });
  files.insert(files.begin(), private_folder / "egl_vendor.json");
  return join(files);
}

void set_options(const Arguments& arguments, Variables& variables) {
  std::vector<std::string> flags = split(variable(kDebugVariable), ", ");
  // Here, once, and also for a program that never makes a context.
  if (std::erase(flags, "help") != 0) print_debug_help(stderr);
  if (arguments.stats && std::ranges::count(flags, "stats") == 0) flags.emplace_back("stats");
  variables[kDebugVariable] = flags.empty() ? std::nullopt : std::optional(join(flags, ','));
  if (arguments.exact_frames) variables[kExactFramesVariable].emplace("1");
  if (arguments.keep_edge_labels) variables[kKeepEdgeLabelsVariable].emplace("1");
  if (!arguments.bitmap_scale.empty()) variables[kBitmapScaleVariable] = arguments.bitmap_scale;
  if (!arguments.index_mode.empty()) variables[kIndexModeVariable] = arguments.index_mode;
}

}  // namespace

Variables variables_for(const fs::path& private_folder, const Plan& plan, const Program& program,
                        const Arguments& arguments) {
  Variables variables{{kEglVendorFiles, egl_vendors(private_folder)}};
  set_libraries(private_folder, plan, program, variables);
  set_options(arguments, variables);
  if (plan.route != Route::kPreload) {
    variables[kGlxVendor] = "rasterpos";
    variables["__GLX_FORCE_VENDOR_LIBRARY_0"] = std::nullopt;
  } else if (std::string_view(variable(kGlxVendor)) == "rasterpos") {
    variables[kGlxVendor] = std::nullopt;
  }
  std::erase_if(variables, [](const auto& each) { return !each.second && !std::getenv(each.first.c_str()); });
  return variables;
}

void export_variables(const Variables& variables) {
  for (const auto& [name, value] : variables) value ? setenv(name.c_str(), value->c_str(), 1) : unsetenv(name.c_str());
}

std::string as_shell_commands(const Variables& variables) {
  std::string text;
  for (const auto& [name, value] : variables) {
    text += value ? "export " + name + "='" : "unset " + name;
    for (const char letter : value.value_or("")) text += letter == '\'' ? "'\\''" : std::string(1, letter);
    text += value ? "'\n" : "\n";
  }
  return text;
}

}  // namespace rasterpos::launcher
