// glCopyPixels (18.3).
#include "harness.h"

namespace harness {
namespace {

using Copy = GlTest;

struct Kind {
  GLenum buffer;
  GLenum format;
  GLenum type;
};

// The specification defines a copy as a read and then a draw.
void expect_copies_equal_read_and_draw(int width, int height, unsigned seeds) {
  const std::array<Kind, 4> kinds{{{GL_COLOR, GL_RGBA, GL_UNSIGNED_BYTE},
                                   {GL_DEPTH, GL_DEPTH_COMPONENT, GL_UNSIGNED_INT},
                                   {GL_STENCIL, GL_STENCIL_INDEX, GL_UNSIGNED_INT},
                                   {GL_DEPTH_STENCIL, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8}}};
  const auto noise = Random(0).bytes(size_t{4} * width * height);
  for (unsigned seed = 0; seed < seeds; ++seed) {
    Random random(seed);
    const Kind kind = kinds[random.one_in(2) ? 0 : random.between(0, 3)];
    const std::array from{random.between(0, 9), random.between(0, 9), width - random.between(9, 30),
                          height - random.between(9, 30)};
    const std::array to{from[0] + random.pick({0, 0, 1, -3, 17}), from[1] + random.pick({0, 0, 2, -1, -20})};
    const std::array zoom{random.pick({1.0F, 1.0F, 1.0F, 1.5F}), random.pick({1.0F, 1.0F, 1.0F, 0.7F})};
    const bool xor_it = random.one_in(4);
    const auto result = [&](bool by_copy) {
      glPushAttrib(GL_ALL_ATTRIB_BITS);
      glWindowPos2i(0, 0);
      glDrawPixels(width, height, GL_RGBA, GL_UNSIGNED_BYTE, noise.data());
      glDrawPixels(width, height, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, noise.data());
      std::vector<GLuint> block(static_cast<size_t>(from[2]) * from[3]);
      glReadPixels(from[0], from[1], from[2], from[3], kind.format, kind.type, block.data());
      set_enabled(GL_DEPTH_TEST, kind.buffer == GL_DEPTH);
      set_enabled(GL_COLOR_LOGIC_OP, xor_it);
      glLogicOp(GL_XOR);
      glWindowPos2i(to[0], to[1]);
      glPixelZoom(zoom[0], zoom[1]);
      by_copy ? glCopyPixels(from[0], from[1], from[2], from[3], kind.buffer)
              : glDrawPixels(from[2], from[3], kind.format, kind.type, block.data());
      glPopAttrib();
      return std::pair{read<GLuint>(GL_RGBA, GL_UNSIGNED_BYTE, width, height),
                       read<GLuint>(GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, width, height)};
    };
    ASSERT_TRUE(result(true) == result(false)) << "seed " << seed;
  }
}

TEST_F(Copy, OverlapsAsIfThroughATemporary) {
  expect_copies_equal_read_and_draw(kSize, kSize, 100);
  make_framebuffer();
  expect_copies_equal_read_and_draw(kSize, kSize, 100);
}

TEST_F(Copy, OverlapsWhenLargeEnoughForThreads) {
  make_framebuffer({.width = 1400, .height = 420});
  expect_copies_equal_read_and_draw(1400, 420, 30);
}

TEST_F(Copy, BetweenAWindowAndFramebuffersOfOtherFormats) {
  glWindowPos2i(0, 0);
  solid_image(kRed);
  glWindowPos2i(0, 8);
  solid_image(kBlue);
  for (const GLenum format : {GL_RGBA8, GL_RGB565, GL_RGBA16F}) {
    const GLuint other = make_framebuffer({.color = format});
    glBindFramebuffer(GL_READ_FRAMEBUFFER, 0);
    glWindowPos2i(20, 30);
    glCopyPixels(0, 0, 8, 16, GL_COLOR);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, other);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    glWindowPos2i(40, 1);
    glCopyPixels(20, 30, 8, 16, GL_COLOR);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    EXPECT_EQ(pixel(40, 1), kRed);
    EXPECT_EQ(pixel(47, 16), kBlue);
    solid_image(kBlack);
  }
}

TEST_F(Copy, PixelsOutsideTheReadBufferMakeNoFragments) {
  fill_window(kGreen);
  glWindowPos2i(0, 0);
  solid_image(kRed);
  glWindowPos2i(20, 20);
  glCopyPixels(-4, -4, 8, 8, GL_COLOR);
  EXPECT_EQ(pixel(23, 23), kGreen);
  EXPECT_EQ(pixel(24, 24), kRed);
  EXPECT_EQ(pixel(28, 28), kGreen);
}

TEST_F(Copy, TakesPixelTransferAndTheRasterDepth) {
  solid_image(kWhite);
  glEnable(GL_DEPTH_TEST);
  glWindowPos3f(4, 0, 0.25);
  glPixelTransferf(GL_BLUE_SCALE, 0);
  glCopyPixels(0, 0, 8, 8, GL_COLOR);
  glPixelTransferf(GL_BLUE_SCALE, 1);
  EXPECT_EQ(pixel(11, 0), kYellow);
  EXPECT_NEAR(depth_at(11, 0), 0.25, 1e-6);
}

TEST_F(Copy, SrgbValuesSurviveWithConversionOnOrOff) {
  make_framebuffer({.color = GL_SRGB8_ALPHA8});
  solid_image({200, 100, 10});
  for (const bool convert : {false, true}) {
    set_enabled(GL_FRAMEBUFFER_SRGB, convert);
    glPixelZoom(2, 1);
    glWindowPos2i(0, convert ? 20 : 10);
    glCopyPixels(0, 0, 8, 8, GL_COLOR);
    EXPECT_THAT(pixel(15, convert ? 20 : 10), about(Rgb{200, 100, 10}));
  }
}

TEST_F(Copy, Errors) {
  const auto error_of = [](int width, GLenum type) {
    glCopyPixels(0, 0, width, 1, type);
    return glGetError();
  };
  EXPECT_EQ(error_of(-1, GL_COLOR), GL_INVALID_VALUE);
  EXPECT_EQ(error_of(1, GL_RGBA), GL_INVALID_ENUM);
  make_framebuffer({.depth_stencil = GL_DEPTH_COMPONENT16});
  EXPECT_EQ(error_of(1, GL_STENCIL), GL_INVALID_OPERATION);
  make_framebuffer({.samples = 4});
  EXPECT_EQ(error_of(1, GL_COLOR), GL_INVALID_OPERATION);
  GLuint empty = 0;
  glGenFramebuffers(1, &empty);
  glBindFramebuffer(GL_READ_FRAMEBUFFER, empty);
  EXPECT_EQ(error_of(1, GL_COLOR), GL_INVALID_FRAMEBUFFER_OPERATION);
}

TEST_F(Copy, ALayerOfAOneDimensionalArrayIsOneRow) {
  constexpr int kLayers = 32;
  std::vector<uint32_t> texels(size_t{kSize} * kLayers, 0xff0000ff);
  std::fill_n(texels.begin() + ptrdiff_t{4} * kSize, kSize, 0xff00ff00);
  glBindTexture(GL_TEXTURE_1D_ARRAY, 1);
  glTexImage2D(GL_TEXTURE_1D_ARRAY, 0, GL_RGBA8, kSize, kLayers, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels.data());
  glBindFramebuffer(GL_READ_FRAMEBUFFER, 1);
  glFramebufferTextureLayer(GL_READ_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, 1, 0, 4);
  glCopyPixels(0, 0, 8, kLayers, GL_COLOR);
  glBindFramebuffer(GL_READ_FRAMEBUFFER, 0);
  EXPECT_EQ(lit_box(), (Box{0, 0, 8, 1}));
  EXPECT_EQ(pixel(0, 0), kGreen);
}

}  // namespace
}  // namespace harness
