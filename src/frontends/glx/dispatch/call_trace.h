// A GLX call as RASTERPOS_DEBUG=trace prints it.
#pragma once

#include <GL/glx.h>

#include <sstream>
#include <utility>

#include "frontends/common/trace.h"
#include "frontends/glx/config/choose.h"

namespace rasterpos::glx {

template <class T>
void print(std::ostream& out, T value) {
  if constexpr (std::is_same_v<T, XID>) {
    out << "0x" << std::hex << value << std::dec;
  } else if constexpr (!std::is_pointer_v<T>) {
    out << value;
  } else if (!value) {
    out << "NULL";
  } else if constexpr (std::is_same_v<T, const char*>) {
    out << '"' << value << '"';
  } else if constexpr (std::is_same_v<T, XVisualInfo*>) {
    print(out << "visual ", value->visualid);
  } else if constexpr (std::is_same_v<T, const int*>) {
    for (out << '{'; value[0] != None; value += 2) print(out, XID(value[0])), out << ' ' << value[1] << ", ";
    out << "None}";
  } else if constexpr (std::is_same_v<T, int*> || std::is_same_v<T, unsigned*>) {
    out << '&' << *value;
  } else {
    out << reinterpret_cast<const void*>(value);
  }
}

// As glXChooseVisual takes them: some have no value.
struct VisualAttributes {
  const int* words;
};

inline void print(std::ostream& out, VisualAttributes list) {
  out << '{';
  for (const int* word = list.words; word && *word != None; out << ", ") {
    const int name = *word++;
    print(out, XID(name));
    if (visual_attribute_has_value(name)) out << ' ' << *word++;
  }
  out << "None}";
}

// After the call, so that it shows what came back through pointers.
template <class... Arguments>
void trace_call(const char* name, const auto* result, Arguments... arguments) try {
  std::ostringstream line;
  line << name << '(';
  [[maybe_unused]] const char* separator = "";
  (print(line << std::exchange(separator, ", "), arguments), ...);
  line << ')';
  if constexpr (!std::is_same_v<decltype(result), const void*>) print(line << " = ", *result);
  frontend::trace(line.str().c_str());
} catch (const std::exception&) {  // NOLINT(bugprone-empty-catch): only the line is lost
}

}  // namespace rasterpos::glx
