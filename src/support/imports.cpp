#include "support/imports.h"

#include <unwind.h>

#include <algorithm>
#include <array>

namespace rasterpos {
namespace {

struct Stack {
  std::array<uintptr_t, 64> callers{};
  size_t size = 0;

  Stack() {
    _Unwind_Backtrace(
        [](_Unwind_Context* frame, void* data) {
          auto& stack = *static_cast<Stack*>(data);
          stack.callers[stack.size++] = _Unwind_GetIP(frame);
          return stack.size < stack.callers.size() ? _URC_NO_REASON : _URC_END_OF_STACK;
        },
        this);
  }

  [[nodiscard]] bool passes_through(const LoadedObject& object) const {
    // NOLINTNEXTLINE(performance-no-int-to-ptr): that is how the unwinder gives it
    const auto is_inside = [&](uintptr_t caller) { return object.contains(reinterpret_cast<void*>(caller)); };
    return std::ranges::any_of(std::span(callers).first(size), is_inside);
  }
};

// These draw for any program, so their calls say nothing of this one.
bool is_glut(const LoadedObject& object) { return object.soname().starts_with("libglut."); }
bool is_utility(const LoadedObject& object) { return is_glut(object) || object.soname().starts_with("libGLU."); }

}  // namespace

void Imports::add(std::string_view function) {
  const auto note = [&](bool& fact, std::initializer_list<std::string_view> starts) {
    fact = fact || std::ranges::any_of(starts, [&](std::string_view start) { return function.starts_with(start); });
  };
  note(indices, {"glIndex", "glClearIndex", "glutSetColor"});
  note(colors, {"glColor", "glClearColor", "glTexImage", "glBlendFunc"});
  note(gl, {"glXGetProcAddress"});
  gl = gl || (function.starts_with("gl") && function.size() > 2 && function[2] >= 'A' && function[2] < 'X');
  note(glx, {"glX"});
  note(looks_up, {"dlsym"});
  note(xlib, {"XOpenDisplay", "XCreateWindow"});
  note(cells, {"XStoreColor", "XStoreNamedColor", "XAllocColorCells", "XAllocColorPlanes", "glutSetColor"});
  note(render, {"XRenderCreatePicture", "xcb_render_create_picture", "XftDrawCreateAlpha"});
}

void Imports::add(const LoadedObject& object) {
  object.for_each_import([&](const Import& import) { add(import.name); });
}

Imports imports_of(const std::optional<LoadedObject>& object) {
  Imports imports;
  if (object) imports.add(*object);
  return imports;
}

Imports imports_of_callers() {
  const Stack stack;
  Imports all;
  const auto for_indices = find_object([&](const LoadedObject& object) {
    const bool is_library = *object.path() != 0;
    if (is_library && !stack.passes_through(object)) return false;
    all.asks_through_glut = all.asks_through_glut || is_glut(object);
    const Imports own = is_utility(object) ? Imports() : imports_of(object);
    all.glx = all.glx || own.glx;
    if (own.gl || !is_library) all.add(object);
    return !own.colors && (own.indices || (is_library && own.gl && own.cells));
  });
  if (for_indices) return imports_of(for_indices);
  if (all.indices || all.colors) return all;
  find_object([&](const LoadedObject& object) {
    const Imports own = is_utility(object) ? Imports() : imports_of(object);
    all.indices = all.indices || own.indices;
    all.colors = all.colors || own.colors;
    all.gl = all.gl || own.gl;
    all.cells = all.cells || (own.indices && own.cells);
    return false;
  });
  return all;
}

}  // namespace rasterpos
