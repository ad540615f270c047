// The float traps that a program has unmasked fire in its own code, and never inside GL.
#include <cfenv>
#include <limits>
#include <thread>

#include "harness.h"

#if defined(__x86_64__) || defined(__i386__)

namespace harness {
namespace {

constexpr int kTraps = FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW;
constexpr float kHuge = 3e38F;

// Each of these divides by zero, overflows or makes a NaN somewhere in Mesa.
void draw_degenerate_things() {
  glPushMatrix();
  glScalef(kHuge, kHuge, 0);
  glScalef(kHuge, 1, 1);
  glRotatef(30, kHuge, kHuge, 0);
  glRasterPos2f(1, 1);
  glRectf(-1, -1, 1, 1);
  glPopMatrix();
  glRasterPos4f(1, 1, 1, 0);
  glEnable(GL_LIGHTING);
  glEnable(GL_LIGHT0);
  glEnable(GL_NORMALIZE);
  glNormal3f(0, 0, 0);
  glRasterPos2f(0, 0);
  glNewList(1, GL_COMPILE_AND_EXECUTE);
  glBegin(GL_TRIANGLES);
  glVertex3d(1e300, 0, 0);
  glVertex4f(0, 0, 0, 0);
  glVertex2f(0, 1);
  glEnd();
  glEndList();
  glCallList(1);
  glDisable(GL_LIGHTING);
  use_fragment_shader("", "gl_FragColor = vec4(log(0.0), 1.0 / gl_Color.a, sqrt(-1.0), 1);");
  glRectf(-1, -1, 1, 1);
  glUseProgram(0);
  const std::array texel{kHuge, std::numeric_limits<float>::quiet_NaN(), -kHuge, 0.0F};
  glPixelTransferf(GL_RED_SCALE, kHuge);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 1, 1, 0, GL_RGBA, GL_FLOAT, texel.data());
  glWindowPos2i(0, 0);
  glDrawPixels(1, 1, GL_RGBA, GL_FLOAT, texel.data());
  glPixelTransferf(GL_RED_SCALE, 1);
}

// The last call has more arguments than fit into registers.
void expect_exact_drawing() {
  clear();
  glColor3d(1, 1, 1);
  glWindowPos2i(8, 16);
  solid_glyph();
  EXPECT_EQ(lit_box(), (Box{8, 16, 16, 24}));
  glBlitFramebuffer(8, 16, 16, 24, 30, 40, 38, 48, GL_COLOR_BUFFER_BIT, GL_NEAREST);
  EXPECT_EQ(lit_box(), (Box{8, 16, 38, 48}));
}

TEST(FloatTraps, UnmaskedBeforeTheContextIsMade) {
  const std::jthread program([] {
    feenableexcept(kTraps);
    const GlWindow window(kSize, kSize);
    draw_degenerate_things();
    window.swap();
    expect_exact_drawing();
    EXPECT_EQ(fegetexcept(), kTraps);
  });
}

TEST(FloatTraps, UnmaskedBetweenFramesAndMaskedAgain) {
  const std::jthread program([] {
    const GlWindow window(kSize, kSize);
    for (const int traps : {kTraps, 0, kTraps}) {
      fedisableexcept(FE_ALL_EXCEPT);
      std::feclearexcept(FE_ALL_EXCEPT);
      feenableexcept(traps);
      clear();
      draw_degenerate_things();
      expect_exact_drawing();
      EXPECT_EQ(fegetexcept(), traps);
    }
  });
}

}  // namespace
}  // namespace harness

#endif
