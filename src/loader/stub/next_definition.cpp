#include "loader/stub/next_definition.h"

#include <cstdlib>

#include "support/loaded_objects.h"

namespace rasterpos::loader {

struct NextDefinition::ForCaller {
  std::span<char> code;
  uint64_t unloads;
  Function function;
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

}  // namespace

Function find_next(NextDefinition& known, const char* name, const void* caller, void (*keep_loaded)(Function)) {
  if (const Function function = known.for_all) return function;
  const uint64_t unloads = keep_loaded ? 0 : find_object([](const LoadedObject& /*first*/) { return true; })->unloads();
  for (const auto* each = known.for_some.load(); each && each->unloads == unloads; each = each->older) {
    if (holds(each->code, caller)) return each->function;
  }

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
    *entry = {code, unloads, function, known.for_some};
    while (!known.for_some.compare_exchange_weak(entry->older, entry)) {
    }
  }
  return function;
}

bool precedes_xlib() { return is_in_front() && precedes("libX11.so.6"); }

}  // namespace rasterpos::loader
