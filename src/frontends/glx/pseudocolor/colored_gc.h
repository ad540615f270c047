// A GC holds indices, and an emulated window colours.
#pragma once

#include "frontends/glx/pseudocolor/standing_in.h"

namespace rasterpos::glx {

// For as long as this lives, the GC draws into the drawable what it would on an 8-bit server. It leaves the GC alone
// unless that is an emulated window.
class ColoredGc {
 public:
  // What is drawn: shapes in the foreground and background of the GC, or pixels that are colours already.
  enum class Source : uint8_t { kGc, kPixels };

  ColoredGc(Server& server, Drawable target, GC gc, Source source);
  ~ColoredGc();
  ColoredGc(const ColoredGc&) = delete;
  ColoredGc& operator=(const ColoredGc&) = delete;

  // The pixels in which an image is to be drawn.
  [[nodiscard]] const IndexPixels& pixels_for(const IndexImage& image) const;

 private:
  Display* display_;
  GC gc_;
  std::shared_ptr<EmulatedWindow> window_;
  XGCValues own_{};
  unsigned long changed_ = 0;
  IndexPixels pixels_{};
};

// Runs draw(), which draws in the foreground and background of the GC.
template <class Draw>
auto in_colors(Display* display, Drawable target, GC gc, Draw draw) {
  if (!is_emulated_window(display, target)) return draw();
  return translate(display, X_ChangeGC, [&](Server& server) {
    const ColoredGc colored(server, target, gc, ColoredGc::Source::kGc);
    return draw();
  });
}

}  // namespace rasterpos::glx
