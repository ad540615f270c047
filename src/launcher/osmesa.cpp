#include "launcher/osmesa.h"

#include <dlfcn.h>
#include <sys/auxv.h>

#include <fstream>
#include <sstream>

#include "launcher/capture.h"
#include "launcher/installation.h"

namespace rasterpos::launcher {
namespace {

namespace fs = std::filesystem;

// Nothing of the program runs.
std::string list_libraries(const fs::path& program) {
  Dl_info loader{};
  // NOLINTNEXTLINE(performance-no-int-to-ptr): that is how the kernel gives it
  if (dladdr(reinterpret_cast<void*>(getauxval(AT_BASE)), &loader) == 0) return {};
  std::error_code ignored;
  return capture({loader.dli_fname, "--list", fs::canonical(program, ignored)}).output;
}

bool holds_text(const fs::path& file, std::string_view text) {
  std::ostringstream contents;
  contents << std::ifstream(file, std::ios::binary).rdbuf();
  return contents.view().find(text) != std::string_view::npos;
}

}  // namespace

OsmesaUse find_osmesa_use(const Program& program) {
  OsmesaUse use;
  use.is_certain = program.asks_for_osmesa;
  use.is_possible = use.is_certain;
  if (program.libraries.empty()) return use;
  if (const auto library = listed_library(list_libraries(program.path), "libOSMesa")) {
    use.is_certain = true;
    std::error_code ignored;
    if (!is_our_folder(fs::canonical(*library, ignored).parent_path())) use.other_library = library;
  }
  use.is_possible = use.is_certain || holds_text(program.path, "libOSMesa");
  return use;
}

}  // namespace rasterpos::launcher
