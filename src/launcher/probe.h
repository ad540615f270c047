// The GL programs behind rasterpos-run --check make a context as any program would, and draw one glyph. There is one
// each for GLX, EGL and OSMesa, as a system may lack the libraries of the others.
#pragma once

#include <GL/gl.h>

#include <array>
#include <cstdio>

namespace rasterpos::launcher {

inline constexpr int kSize = 16;

// The exit status.
inline int try_context(const char* api, bool is_current) {
  if (!is_current) {
    std::printf("context: %s gave none\n", api);
    return 1;
  }
  std::printf("context: %s, OpenGL %s, %s\n", api, glGetString(GL_VERSION), glGetString(GL_RENDERER));

  const GLubyte one_bit = 0x80;
  std::array<GLubyte, 4> pixel{};
  glClear(GL_COLOR_BUFFER_BIT);
  glRasterPos2f(0, 0);
  glBitmap(1, 1, 0, 0, 0, 0, &one_bit);
  glReadPixels(kSize / 2, kSize / 2, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel.data());
  return pixel[0] == 0xff ? 0 : 1;
}

}  // namespace rasterpos::launcher
