#include "loader/preload/providers.h"

#include <cerrno>
#include <cstdint>

#include "loader/preload/names.h"
#include "support/sibling.h"

namespace rasterpos::preload {

struct LocalMeaning {
  // The caller's code.
  uintptr_t begin;
  uintptr_t size;
  Function function;
  const LocalMeaning* next;
};

namespace {

// What a library, or one that it needs, defines under the name. Null if that is our own function.
void* defined_for(const char* library, const char* name) {
  void* handle = library[0] != 0 ? real_dlopen(library, RTLD_LAZY | RTLD_NOLOAD) : nullptr;
  if (!handle) return nullptr;
  void* function = dlsym(handle, name);
  dlclose(handle);
  return function && object_at(function) != own_object() ? function : nullptr;
}

// For a program that has GL from EGL, and takes its functions from a libGL that is ours.
void* dispatched_by_glvnd(const char* name) {
  if (std::strncmp(name, "gl", 2) != 0) return nullptr;
  void* look_up = defined_for("libGLdispatch.so.0", "__glDispatchGetProcAddress");
  return look_up ? reinterpret_cast<void* (*)(const char*)>(look_up)(name) : nullptr;
}

void* defined_by_any(const char* name) {
  for (const link_map* object = own_object()->l_next; object; object = object->l_next) {
    if (void* function = defined_for(object->l_name, name)) return function;
  }
  return nullptr;
}

void* local_definition(const char* name, const void* caller) {
  const link_map* object = object_at(caller);
  void* function = object ? defined_for(object->l_name, name) : nullptr;
  // After a tail call, or through ctypes, the caller is not the one that knew the library.
  if (!function) function = dispatched_by_glvnd(name);
  return function ? function : defined_by_any(name);
}

// We remember the function, so its library must stay.
Function pinned(void* function) {
  if (const link_map* object = object_at(function)) real_dlopen(object->l_name, RTLD_LAZY | RTLD_NOLOAD);
  return reinterpret_cast<Function>(function);
}

void remember(Function function, uintptr_t caller, LocalMeanings& meanings) {
  auto* meaning = static_cast<LocalMeaning*>(std::malloc(sizeof(LocalMeaning)));
  if (!meaning) return;
  // Code that lies in no library was generated.
  constexpr uintptr_t kPage = 4096;
  *meaning = {caller / kPage * kPage, kPage, function, meanings};
  const auto widen_to_segment = [](dl_phdr_info* object, size_t /*size*/, void* data) {
    auto* range = static_cast<LocalMeaning*>(data);
    for (int i = 0; i < object->dlpi_phnum; ++i) {
      const auto& segment = object->dlpi_phdr[i];
      const uintptr_t start = object->dlpi_addr + segment.p_vaddr;
      const uintptr_t begin = start / kPage * kPage;
      const uintptr_t size = start + segment.p_memsz - begin;
      if (segment.p_type != PT_LOAD || (segment.p_flags & PF_X) == 0 || range->begin - begin >= size) continue;
      range->begin = begin;
      range->size = size;
      return 1;
    }
    return 0;
  };
  dl_iterate_phdr(widen_to_segment, meaning);
  while (!meanings.compare_exchange_weak(meaning->next, meaning)) {
  }
}

}  // namespace

Function other_provider(const char* name, const void* caller, Slot& for_all, LocalMeanings& for_some) {
  const auto address = reinterpret_cast<uintptr_t>(caller);
  for (const LocalMeaning* known = for_some; known; known = known->next) {
    if (address - known->begin < known->size) return known->function;
  }

  const int error = errno;
  Function function = nullptr;
  if (void* global = dlsym(RTLD_NEXT, name)) {
    for_all = function = pinned(global);
  } else if (void* local = local_definition(name, caller)) {
    function = pinned(local);
    remember(function, address, for_some);
  }
  dlerror();
  errno = error;
  return function;
}

}  // namespace rasterpos::preload
