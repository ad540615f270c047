#include "frontends/osmesa/bundled_libgl.h"

#include <string>
#include <vector>

#include "support/exports.h"
#include "support/loaded_objects.h"
#include "support/sibling.h"

namespace rasterpos::osmesa {
namespace {

// By its path, as on the preload route its name means the guest. Null if no libGL is loaded.
void* open_libgl() {
  static std::atomic<void*> found = nullptr;
  if (found) return found;
  std::array<char, PATH_MAX> path{};
  const auto note_libgl = [&](const LoadedObject& object) {
    if (!std::string_view(file_name_of(object.path())).starts_with("libGL.so")) return false;
    std::snprintf(path.data(), path.size(), "%s", object.path());
    return true;
  };
  if (find_object(note_libgl)) found = dlopen(path.data(), RTLD_LAZY | RTLD_NOLOAD);
  return found;
}

// From libGL or one of its libraries. glvnd's have no such function.
template <class Signature>
Signature* bundled(const char* name) {
  void* libgl = open_libgl();
  void* function = libgl ? dlsym(libgl, name) : nullptr;
  if (libgl && !function) dlerror();
  return reinterpret_cast<Signature*>(function);
}

// Our functions, in the order of that Mesa. It is never freed, as threads keep it.
const Function* make_table() {
  const auto size = bundled<unsigned()>("_glapi_get_dispatch_table_size");
  const auto name_at = bundled<const char*(unsigned)>("_glapi_get_proc_name");
  if (!size || !name_at) return nullptr;
  static auto& table = *new std::vector<Function>(size());
  for (unsigned slot = 0; slot < table.size(); ++slot) {
    const char* name = name_at(slot);
    // Some releases leave the prefix out.
    const bool is_whole = name && std::string_view(name).starts_with("gl");
    table[slot] =
        or_nothing(name ? bridge::find_function(((is_whole ? "" : "gl") + std::string(name)).c_str()) : nullptr);
  }
  return table.data();
}

}  // namespace

void borrow_bundled_dispatch() {
  const auto set_table = bundled<void(const Function*)>("_glapi_set_dispatch");
  if (!set_table) return;
  static const Function* const table = make_table();
  if (table) set_table(table);
}

Function find_bundled_function(const char* name) {
  const auto find = bundled<Function(const char*)>("_glapi_get_proc_address");
  return find ? find(name) : nullptr;
}

}  // namespace rasterpos::osmesa
