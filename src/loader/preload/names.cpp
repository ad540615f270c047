#include "loader/preload/names.h"

#include <atomic>
#include <string_view>

#include "loader/stub/next_definition.h"
#include "support/loaded_objects.h"
#include "support/sibling.h"

namespace rasterpos::preload {
namespace {

decltype(&dlopen) next_dlopen() {
  static constinit loader::NextDefinition known{};
  return reinterpret_cast<decltype(&dlopen)>(find_next(known, "dlopen", nullptr, [](Function /*of_libc*/) {}));
}

// A libGL that is opened by its path is left alone: the system's leads to us, and a bundled one may have more exports.
bool means_us(std::string_view name) {
  return name == "libGL.so" || name == "libGL.so.1" || name == "libOpenGL.so" || name == "libOpenGL.so.0" ||
         std::string_view(file_name_of(name.data())).starts_with("libGLX.so");
}

constinit std::atomic<bool> has_names_to_claim = false;

[[gnu::noinline]] const char* name_to_open(const char* name) {
  if (has_names_to_claim.exchange(false)) {
    real_dlopen("libGLX.so.0", RTLD_LAZY | RTLD_NOLOAD);
    real_dlopen("libOpenGL.so.0", RTLD_LAZY | RTLD_NOLOAD);
  }
  return name && means_us(name) ? own_object().path() : name;
}

}  // namespace

// No tail call, so that the loader searches as for us.
void* real_dlopen(const char* name, int flags) {
  void* volatile library = next_dlopen()(name, flags);
  return library;
}

void claim_names_at_next_dlopen() { has_names_to_claim = true; }

}  // namespace rasterpos::preload

// Without this, a program that is linked to a bundled libGL would call our functions, and find the bundled ones by
// dlsym.
//
// It must end in a tail call: the loader searches the RUNPATH of the library that the return address lies in.
extern "C" [[gnu::visibility("default")]] void* dlopen(const char* file, int mode) noexcept {
  return rasterpos::preload::next_dlopen()(rasterpos::preload::name_to_open(file), mode);
}
