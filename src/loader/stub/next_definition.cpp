#include "loader/stub/next_definition.h"

#include <dlfcn.h>

#include <cstdlib>

#include "support/loaded_objects.h"

#pragma weak _dl_find_object

namespace rasterpos::loader {

struct NextDefinition::ForCaller {
  std::span<char> code;
  Function function;
  bool is_of_x;
  uint64_t stamp;
  const ForCaller* older;
};

namespace {

// The objects that the program starts with serve every caller, and stay.
constinit std::atomic<size_t> objects_at_start = 0;

[[gnu::constructor]] void count_objects_at_start() {
  size_t count = 0;
  find_object([&](const LoadedObject& /*object*/) { return ++count == 0; });
  objects_at_start = count;
}

bool is_own(const LoadedObject& object) { return object.contains(_DYNAMIC); }

bool precedes(std::string_view soname) {
  return is_own(*find_object([&](const LoadedObject& object) { return is_own(object) || object.soname() == soname; }));
}

// Whether we are among the first that the loader searches, as a preloaded library is.
bool is_in_front() { return precedes("libc.so.6"); }

// Of the first `count` objects, the first that passes and has the function. One in front of us would call us again.
template <class Test>
Function search(const char* name, size_t count, Test test) {
  bool is_behind = !is_in_front();
  Function found = nullptr;
  find_object([&](const LoadedObject& object) {
    if (count-- == 0) return true;
    if (is_own(object)) {
      is_behind = true;
    } else if (const Function function = is_behind ? object.function(name) : nullptr; function && test(object)) {
      found = function;
    }
    return found != nullptr;
  });
  return found;
}

bool reaches(const LoadedObject& user, const LoadedObject& library, int steps) {
  if (steps == 0) return user.contains(library.segment(PT_LOAD).data());
  return user.needs_any([&](std::string_view name) {
    const auto needed = object_named(name);
    return needed && reaches(*needed, library, steps - 1);
  });
}

// The nearest among the caller and its libraries. After a tail call or through ctypes, it may have none.
Function search_near(const std::optional<LoadedObject>& caller, const char* name) {
  constexpr int kMostSteps = 2;
  for (int steps = 0; caller && steps <= kMostSteps; ++steps) {
    const auto is_reached = [&](const LoadedObject& library) { return reaches(*caller, library, steps); };
    if (const Function function = search(name, SIZE_MAX, is_reached)) return function;
  }
  return search(name, SIZE_MAX, [](const LoadedObject& /*library*/) { return true; });
}

bool lies_in_x(Function function) {
  const std::string_view library = object_at(reinterpret_cast<void*>(function))->soname();
  return library.starts_with("libX") || library.starts_with("libxcb");
}

// It changes when the library of either is replaced. To count unloads takes a lock, and waits for a fork in another
// thread. X's own libraries are told by their place too, for which glibc 2.35 takes none.
uint64_t stamp_of(const void* caller, Function function, [[maybe_unused]] bool is_of_x) {
#if __GLIBC_PREREQ(2, 35)
  if (is_of_x && &_dl_find_object != nullptr) {
    uint64_t stamp = 0;
    for (void* address : {const_cast<void*>(caller), reinterpret_cast<void*>(function)}) {
      dl_find_object library{};
      _dl_find_object(address, &library);
      for (void* mark : {library.dlfo_map_start, library.dlfo_map_end, library.dlfo_eh_frame})
        stamp = stamp * 31 + reinterpret_cast<uintptr_t>(mark);
    }
    return stamp;
  }
#endif
  return find_object([](const LoadedObject& /*first*/) { return true; })->unloads();
}

}  // namespace

Function find_next(NextDefinition& known, const char* name, const void* caller, void (*keep_loaded)(Function)) {
  if (const Function function = known.for_all) return function;
  const auto* cached = known.for_some.load();
  while (cached && !holds(cached->code, caller)) cached = cached->older;
  if (cached && (keep_loaded || cached->stamp == stamp_of(caller, cached->function, cached->is_of_x)))
    return cached->function;

  const size_t count = is_in_front() ? objects_at_start.load() : 0;
  if (const Function function = search(name, count, [](const LoadedObject& /*library*/) { return true; }))
    return known.for_all = function;

  const auto object = object_at(caller);
  const Function function = search_near(object, name);
  if (function && keep_loaded) keep_loaded(function);
  using ForCaller = NextDefinition::ForCaller;
  if (auto* entry = static_cast<ForCaller*>(function ? std::malloc(sizeof(ForCaller)) : nullptr)) {
    // Code that lies in no library was generated.
    const std::span code =
        object ? object->segment_at(caller) : std::span(static_cast<char*>(const_cast<void*>(caller)), 1);
    *entry = {code, function, lies_in_x(function), stamp_of(caller, function, lies_in_x(function)), known.for_some};
    while (!known.for_some.compare_exchange_weak(entry->older, entry)) {
    }
  }
  return function;
}

bool precedes_xlib() { return is_in_front() && precedes("libX11.so.6"); }

}  // namespace rasterpos::loader
