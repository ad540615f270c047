#include "frontends/osmesa/displaced.h"

#include <algorithm>
#include <cerrno>
#include <string>
#include <vector>

#include "support/loaded_objects.h"
#include "support/sibling.h"

namespace rasterpos::osmesa {
namespace {

constinit std::optional<LoadedObject> displaced;

// In the loader's order.
std::vector<std::string> search_path_of(const LoadedObject& user) {
  link_map* handle = handle_at(user.segment(PT_DYNAMIC).data());
  Dl_serinfo size{};
  if (dlinfo(handle, RTLD_DI_SERINFOSIZE, &size) != 0) return {};
  std::vector<Dl_serinfo> memory(size.dls_size / sizeof size + 1, size);
  if (dlinfo(handle, RTLD_DI_SERINFO, memory.data()) != 0) return {};
  std::vector<std::string> folders;
  for (const Dl_serpath& folder : std::span(memory[0].dls_serpath, size.dls_cnt)) folders.emplace_back(folder.dls_name);
  return folders;
}

std::vector<const char*> unmet_imports(const LoadedObject& user) {
  std::vector<const char*> names;
  user.for_each_import([&](const Import& import) {
    const auto has_it = [&](const LoadedObject& object) { return object.function(import.name) != nullptr; };
    // A libOSMesa has no function in C++, and its user may import thousands.
    if (import.is_weak || std::string_view(import.name).starts_with("_Z")) return;
    if (!dlsym(RTLD_DEFAULT, import.name) && !find_object(has_it)) names.push_back(import.name);
  });
  return names;
}

void look_behind_us(const LoadedObject& user, std::string_view name) {
  const std::vector<const char*> unmet = unmet_imports(user);
  if (unmet.empty()) return;
  for (const std::string& folder : search_path_of(user)) {
    const std::string path = folder + "/" + std::string(name);
    auto* handle = static_cast<link_map*>(dlopen(path.c_str(), RTLD_LAZY | RTLD_LOCAL));
    if (!handle || handle->l_ld == _DYNAMIC) continue;
    const std::optional<LoadedObject> library = object_at(handle->l_ld);
    if (std::ranges::any_of(unmet, [&](const char* function) { return function_of(library, function); }) &&
        dlopen(path.c_str(), RTLD_LAZY | RTLD_GLOBAL)) {
      displaced = library;
    }
    return static_cast<void>(dlclose(handle));
  }
}

[[gnu::constructor]] void look_for_displaced() try {
  const int error = errno;
  std::vector<std::pair<LoadedObject, std::string_view>> users;
  find_object([&](const LoadedObject& object) {
    object.needs_any([&](std::string_view name) {
      if (name.starts_with("libOSMesa.so")) users.emplace_back(object, name);
      return false;
    });
    return false;
  });
  for (const auto& [user, name] : users) {
    if (!displaced) look_behind_us(user, name);
  }
  dlerror();
  errno = error;
} catch (const std::bad_alloc&) {  // NOLINT(bugprone-empty-catch): the loader will name what is missing
}

}  // namespace

Function find_displaced_function(const char* name) { return function_of(displaced, name); }

}  // namespace rasterpos::osmesa
