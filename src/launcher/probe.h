// The GL programs behind rasterpos-run --check make a context as any program would, and draw one glyph. There is one
// each for GLX, EGL and OSMesa, as a system may lack the libraries of the others.
#pragma once

#include <GL/gl.h>

#include <array>
#include <cstdio>

namespace rasterpos::launcher {

inline constexpr int kSize = 16;

// The exit status. A system with EGL need have no library that exports GL's functions, and so `find` looks them up.
template <class Find>
int try_context(const char* api, bool is_current, Find find) {
  if (!is_current) {
    std::printf("context: %s gave none\n", api);
    return 1;
  }
#define RASTERPOS_GL(name) reinterpret_cast<decltype(&(name))>(find(#name))
  const auto text = RASTERPOS_GL(glGetString);
  std::printf("context: %s, OpenGL %s, %s\n", api, text(GL_VERSION), text(GL_RENDERER));

  const GLubyte one_bit = 0x80;
  std::array<GLubyte, 4> pixel{};
  RASTERPOS_GL(glClear)(GL_COLOR_BUFFER_BIT);
  RASTERPOS_GL(glRasterPos2f)(0, 0);
  RASTERPOS_GL(glBitmap)(1, 1, 0, 0, 0, 0, &one_bit);
  RASTERPOS_GL(glReadPixels)(kSize / 2, kSize / 2, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel.data());
  return pixel[0] == 0xff ? 0 : 1;
}

}  // namespace rasterpos::launcher
