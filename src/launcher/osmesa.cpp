#include "launcher/osmesa.h"

#include <dlfcn.h>
#include <sys/auxv.h>

#include "launcher/capture.h"
#include "launcher/installation.h"

namespace rasterpos::launcher {
namespace {

namespace fs = std::filesystem;

// Nothing of the program runs. With a name, the list is as if the program had opened that library.
std::string list_libraries(const fs::path& program, const std::string& opened = "") {
  Dl_info loader{};
  // NOLINTNEXTLINE(performance-no-int-to-ptr): that is how the kernel gives it
  if (dladdr(reinterpret_cast<void*>(getauxval(AT_BASE)), &loader) == 0) return {};
  std::error_code ignored;
  return capture({loader.dli_fname, "--list", fs::canonical(program, ignored)},
                 {std::string("LD_LIBRARY_PATH=") + variable("LD_LIBRARY_PATH"),
                  std::string("LD_PRELOAD=") + variable("LD_PRELOAD") + " " + opened})
      .output;
}

bool is_others(const fs::path& library) {
  std::error_code error;
  const fs::path file = fs::canonical(library, error);
  return !error && !is_our_folder(file.parent_path());
}

// The first of the library's names under which the RPATH holds another.
std::optional<std::string> name_in_rpath(const Program& program) {
  for (const char* name : {"libOSMesa.so.8", "libOSMesa.so", "libOSMesa.so.7", "libOSMesa.so.6"}) {
    if (std::ranges::any_of(program.rpath, [&](const fs::path& folder) { return is_others(folder / name); }))
      return name;
  }
  return std::nullopt;
}

}  // namespace

bool must_preload_osmesa(const Program& program) {
  return program.is_told_osmesa && !program.links_osmesa && !program.is_i386 && name_in_rpath(program);
}

OsmesaUse find_osmesa_use(const Program& program) {
  std::optional<fs::path> library;
  if (!program.libraries.empty()) library = listed_library(list_libraries(program.path), "libOSMesa");
  OsmesaUse use;
  use.is_certain = library || program.links_osmesa || program.is_told_osmesa;
  use.is_possible = use.is_certain || mentions(program, "libOSMesa");
  if (const auto name = name_in_rpath(program); name && !library && !must_preload_osmesa(program))
    library = listed_library(list_libraries(program.executable, *name), *name);
  if (library && is_others(*library)) use.other_library = library;
  return use;
}

}  // namespace rasterpos::launcher
