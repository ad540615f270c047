// Multisampled buffers are read and cut as they are shown.
#include "harness.h"

namespace harness {
namespace {

// Pixel (10, 10) is half covered.
class Samples : public testing::Test {
 protected:
  void SetUp() override {
    XVisualInfo* visual = find_visual({GLX_RGBA, GLX_DOUBLEBUFFER, GLX_RED_SIZE, 8, GLX_SAMPLES, 4});
    if (!visual) GTEST_SKIP() << "the server's GLX has no multisampled visual";
    window_ = std::make_unique<GlWindow>(kSize, kSize, visual);
    project_pixels(kSize, kSize);
    clear();
    glRectf(10.5, 0, 30, 30);
  }

  static constexpr Rgb kHalf{128, 128, 128};
  std::unique_ptr<GlWindow> window_;
};

TEST_F(Samples, AreCombinedInEachFormatThatIsRead) {
  EXPECT_THAT(pixel(10, 10), about(kHalf));
  EXPECT_NEAR(float_pixel(10, 10)[0], 0.5, 0.01);
  EXPECT_NEAR(read_one<GLushort>(10, 10, GL_GREEN, GL_UNSIGNED_SHORT), 0x8000, 0x200);
  glPixelTransferf(GL_RED_SCALE, 0.5);
  EXPECT_THAT(pixel(10, 10), about(Rgb{64, 128, 128}));
}

TEST_F(Samples, AreCombinedForATextureWithPixelTransfer) {
  glPixelTransferf(GL_RED_SCALE, 0.5);
  glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 10, 10, 1, 1, 0);
  glPixelTransferf(GL_RED_SCALE, 1);
  Floats texel{};
  glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_FLOAT, texel.data());
  EXPECT_THAT(std::span(texel).first(3), testing::Pointwise(testing::FloatNear(0.01F), {0.25F, 0.5F, 0.5F}));
}

using SampleBuffer = GlTest;

TEST_F(SampleBuffer, EachSampleTakesTheDepthOfAGlyph) {
  make_framebuffer({.samples = 4});
  glEnable(GL_DEPTH_TEST);
  glColor3f(1, 0, 0);
  glWindowPos3f(40, 40, 0.25F);
  solid_glyph();
  glColor3f(0, 0, 1);
  glRecti(-1, -1, 1, 1);
  resolve_samples();
  EXPECT_EQ(pixel(43, 43), kRed);
}

TEST_F(SampleBuffer, TheScissorCutsAtWholePixels) {
  for (const GLenum mode : {GL_TRIANGLES, GL_LINES, GL_POINTS}) {
    make_framebuffer({.samples = 4});
    glScissor(25, 22, 11, 17);
    glEnable(GL_SCISSOR_TEST);
    glLineWidth(50);
    glPointSize(50);
    glBegin(mode);
    if (mode == GL_POINTS) glVertex2f(0, 0);
    for (const auto [x, y] : {std::array{-0.9F, -0.5F}, {0.9F, -0.5F}, {0, 4}}) glVertex2f(x, y);
    glEnd();
    glDisable(GL_SCISSOR_TEST);
    resolve_samples();
    EXPECT_EQ(lit_box(), (Box{25, 22, 36, 39})) << mode;
    EXPECT_EQ(std::ranges::count(read<GLubyte>(GL_RED, GL_UNSIGNED_BYTE), 255), 11 * 17) << mode;
  }
}

}  // namespace
}  // namespace harness
