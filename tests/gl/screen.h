// For the tests that look at what the X server has, and at its errors.
#pragma once

#include "harness.h"

#define EXTENSION(name) reinterpret_cast<decltype(&(name))>(glXGetProcAddress(reinterpret_cast<const GLubyte*>(#name)))

namespace harness {

// On a screen with a colormap, the tests' windows have a visual without one.
inline unsigned long white_pixel() {
  const int screen = DefaultScreen(display());
  return DefaultDepth(display(), screen) == 8 ? 0xff : WhitePixel(display(), screen);
}

// What the X server shows, which is what a user sees. Y is GL's.
inline unsigned long shown_color(Drawable drawable, int x, int y, int height = kSize) {
  XImage* image = XGetImage(display(), drawable, x, height - 1 - y, 1, 1, AllPlanes, ZPixmap);
  const unsigned long color = XGetPixel(image, 0, 0) & white_pixel();
  XDestroyImage(image);
  return color;
}

inline bool shows_white(Drawable drawable, int x, int y, int height = kSize) {
  return shown_color(drawable, x, y, height) == white_pixel();
}

inline void draw_glyph_on_black() {
  clear();
  glWindowPos2i(8, 16);
  solid_glyph();
}

inline void expect_glyph_shown(Drawable drawable) {
  EXPECT_TRUE(shows_white(drawable, 8, 16));
  EXPECT_TRUE(shows_white(drawable, 15, 23));
  EXPECT_FALSE(shows_white(drawable, 16, 24));
  EXPECT_EQ(glGetError(), GL_NO_ERROR);
}

inline GLXFBConfig config_for(int drawable_type, Display* connection = display()) {
  const std::array wanted{GLX_DRAWABLE_TYPE, drawable_type, GLX_DOUBLEBUFFER, 0, GLX_RED_SIZE, 5, 0};
  int count = 0;
  GLXFBConfig* configs = glXChooseFBConfig(connection, DefaultScreen(connection), wanted.data(), &count);
  if (count == 0) throw std::runtime_error("no GLX configuration fits");
  GLXFBConfig first = configs[0];
  XFree(static_cast<void*>(configs));
  return first;
}

inline int last_x_error = Success;

// The last error of the call, with GLX's counted from kGlxErrors. Success if there is none.
inline constexpr int kGlxErrors = 1000;
template <class Call>
int x_error_of(Call call) {
  last_x_error = Success;
  const auto before = XSetErrorHandler([](Display* /*display*/, XErrorEvent* event) {
    last_x_error = event->error_code;
    return 0;
  });
  call();
  XSync(display(), False);
  XSetErrorHandler(before);
  int first = 0;
  glXQueryExtension(display(), &first, nullptr);
  return last_x_error >= first ? last_x_error - first + kGlxErrors : last_x_error;
}

}  // namespace harness
