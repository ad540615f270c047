// The colours that are stored depend neither on the order of a buffer's channels nor on the program's rounding mode.
#include <cfenv>

#include "harness.h"

namespace harness {
namespace {

using StoredColor = GlTest;

// Each lies over the last, so that blending, the alpha test and the mask show.
std::vector<uint32_t> draw_in_many_states() {
  Random random(1);
  glClearColor(0.2F, 0.4F, 0.6F, 0.8F);
  clear();
  glAlphaFunc(GL_GREATER, 0.3F);
  for (int step = 0; step < 200; ++step) {
    set_enabled(GL_BLEND, random.one_in(2));
    set_enabled(GL_ALPHA_TEST, random.one_in(3));
    glBlendFuncSeparate(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, random.pick({GL_SRC_ALPHA, GL_ONE}),
                        GL_ONE_MINUS_SRC_ALPHA);
    glColorMask(random.between(0, 3), GL_TRUE, GL_TRUE, random.between(0, 3));
    glPixelTransferf(GL_BLUE_SCALE, random.pick({1.0F, 1.0F, 0.5F}));
    const auto bytes = random.bytes(512);
    glColor4ubv(bytes.data());
    glWindowPos2i(step % 7 * 8, step % 5 * 8);
    random.one_in(2) ? glBitmap(12, 12, 0, 0, 0, 0, bytes.data())
                     : glDrawPixels(8, 8, GL_RGBA, random.pick({GL_UNSIGNED_BYTE, GL_UNSIGNED_SHORT}), bytes.data());
  }
  glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
  glPixelTransferf(GL_BLUE_SCALE, 1);
  return read<uint32_t>(GL_RGBA, GL_UNSIGNED_BYTE);
}

// The system tests check that the direct writers draw all of this.
TEST_F(StoredColor, IsTheSameInEveryOrderOfChannels) {
  make_framebuffer();
  const auto wanted = draw_in_many_states();
  for (const GLenum format : {GL_RGBA, GL_BGRA}) {
    for (const GLenum type : {GL_UNSIGNED_INT_8_8_8_8, GL_UNSIGNED_INT_8_8_8_8_REV}) {
      // For a format without a size, Mesa stores the channels as they are given.
      GLuint texture = 0;
      glGenTextures(1, &texture);
      glBindTexture(GL_TEXTURE_2D, texture);
      glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, kSize, kSize, 0, format, type, nullptr);
      glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0);
      EXPECT_TRUE(draw_in_many_states() == wanted) << format << " " << type;
    }
  }
}

TEST(StoredColorInWindows, IsRightInEveryConfigOfBytes) {
  const std::array wanted{GLX_X_RENDERABLE, True, GLX_RED_SIZE, 8, 0};
  int count = 0;
  GLXFBConfig* configs = glXChooseFBConfig(display(), DefaultScreen(display()), wanted.data(), &count);
  ASSERT_GT(count, 0);
  for (GLXFBConfig config : std::span(configs, count)) {
    const auto attribute = [&](int name) {
      int value = 0;
      glXGetFBConfigAttrib(display(), config, name, &value);
      return value;
    };
    if (attribute(GLX_RED_SIZE) != 8 || attribute(GLX_DEPTH_SIZE) != 0 || attribute(GLX_ACCUM_RED_SIZE) != 0) continue;
    XVisualInfo* visual = glXGetVisualFromFBConfig(display(), config);
    if (!visual) continue;
    const Window window = create_window(*visual, kSize, kSize);
    XFree(visual);
    GLXContext context = glXCreateNewContext(display(), config, GLX_RGBA_TYPE, nullptr, True);
    ASSERT_TRUE(glXMakeCurrent(display(), window, context));
    glColor3ub(10, 100, 200);
    glWindowPos2i(0, 0);
    solid_glyph();
    EXPECT_EQ(pixel(0, 0), (Rgb{10, 100, 200})) << "config " << attribute(GLX_FBCONFIG_ID);
    glXMakeCurrent(display(), None, nullptr);
    glXDestroyContext(display(), context);
    XDestroyWindow(display(), window);
  }
  XFree(configs);
}

TEST_F(StoredColor, IgnoresTheRoundingMode) {
  constexpr int kSide = 600;
  make_framebuffer({.width = kSide, .height = kSide});
  const Floats exact{100 / 255.0F, 150 / 255.0F, 200 / 255.0F, 1};
  const std::vector<Floats> image(size_t{kSide} * kSide, exact);
  for (const int mode : {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO}) {
    for (const auto& draw : std::initializer_list<std::function<void()>>{
             [] { solid_glyph(); }, [&] { glDrawPixels(8, 8, GL_RGBA, GL_FLOAT, image.data()); },
             [&] { glDrawPixels(kSide, kSide, GL_RGBA, GL_FLOAT, image.data()); }}) {
      clear();
      std::fesetround(mode);
      glColor3d(100.4 / 255, 149.6 / 255, 200.0 / 255);
      glWindowPos2i(0, 0);
      draw();
      EXPECT_EQ(std::fegetround(), mode);
      std::fesetround(FE_TONEAREST);
      EXPECT_EQ(pixel(0, 0), (Rgb{100, 150, 200})) << mode;
    }
  }
}

}  // namespace
}  // namespace harness
