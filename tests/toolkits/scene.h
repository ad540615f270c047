// What the toolkit programs draw, and how they tell the test that it is on the screen.
#pragma once

#include <GL/gl.h>

#include <array>
#include <cstdio>

namespace toolkits {

inline constexpr int kWidth = 320;
inline constexpr int kHeight = 240;

inline void draw_label(float x, float y) {
  static constexpr std::array<GLubyte, 9> kLetter{0xc3, 0xc3, 0xc3, 0xff, 0xff, 0xc3, 0x66, 0x3c, 0x18};
  glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
  glRasterPos2f(x, y);
  for (int i = 0; i < 6; ++i) glBitmap(8, kLetter.size(), 0, 0, 10, 0, kLetter.data());
}

inline void draw_scene() {
  glViewport(0, 0, kWidth, kHeight);
  glClearColor(0, 0, 0.5F, 1);
  glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
  glColor3f(0, 1, 0);
  glRectf(-0.75F, -0.75F, 0.25F, 0.25F);
  glColor3f(1, 1, 1);
  draw_label(-0.493F, 0.507F);
}

// Returns when the test has taken its picture.
inline int hold() {
  std::printf("shown by %s\n", glGetString(GL_VERSION));
  std::fflush(stdout);
  while (std::getchar() != EOF) continue;
  return 0;
}

}  // namespace toolkits
