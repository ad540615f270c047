// A framebuffer configuration (GLX 1.4, 3.3.3). Plain values: nothing here talks to a server.
#pragma once

#include <GL/glx.h>

#include <array>
#include <optional>

#include "kernels/pixels/pixel_layout.h"

#include "rasterpos/limits.h"

namespace rasterpos::glx {

inline constexpr int kLargestDrawable = RASTERPOS_LARGEST_SIDE;

// The formats of colour buffers, named from the lowest bits up.
enum class ColorFormat : uint8_t { kBgrx8, kBgra8, kRgbx8, kRgba8, kBgr565, kBgrx10, kRgbx10 };

// Red, green, blue and alpha.
using ColorFields = std::array<Field, 4>;

ColorFields fields_of(ColorFormat format);
inline int bytes_of(ColorFormat format) { return format == ColorFormat::kBgr565 ? 2 : 4; }

struct XVisual {
  VisualID id = 0;
  int depth = 0;
  int kind = TrueColor;
  std::array<uint32_t, 3> masks{};
  // One of ours, which the server does not know.
  bool emulated = false;

  [[nodiscard]] bool has_masks() const { return kind == TrueColor || kind == DirectColor; }
};

struct Config {
  int id = 0;
  int screen = 0;
  XVisual visual;
  ColorFormat color = ColorFormat::kBgrx8;
  // The red channel holds a colour index.
  bool indexed = false;
  bool double_buffered = false;
  int depth_bits = 0;
  int stencil_bits = 0;
  bool accumulates = false;
  int samples = 0;
  // Each frame is converted, although the visual has configs that need no conversion.
  bool slow = false;
  // A compositor would show what lies behind the window, so this is for programs that look for it.
  bool translucent = false;

  // Empty for a name that is no attribute.
  [[nodiscard]] std::optional<int> attribute(int name) const;
  [[nodiscard]] int value(int name) const { return attribute(name).value_or(0); }

  // Whether a context of this config can draw into a drawable of the other (2.1).
  [[nodiscard]] bool is_compatible_with(const Config& other) const;
};

}  // namespace rasterpos::glx
