// What a program asks of a new context (GLX_ARB_create_context and the extensions that add to it).
#pragma once

#include <GL/glx.h>

#include <cstdint>
#include <optional>

namespace rasterpos::glx {

enum class Api : uint8_t { kCompatibility, kCore, kEs1, kEs2 };

struct ContextRequest {
  Api api = Api::kCompatibility;
  int major = 1;
  int minor = 0;
  std::optional<int> render_type;
  int flags = 0;
  bool no_error = false;
  bool loses_context_on_reset = false;
  bool flushes_on_release = true;
  std::optional<int> screen;

  [[nodiscard]] bool is_indexed() const { return render_type == GLX_COLOR_INDEX_TYPE; }

  // Throws the error for a list that asks for nothing that exists.
  static ContextRequest parse(const int* attributes);
};

}  // namespace rasterpos::glx
