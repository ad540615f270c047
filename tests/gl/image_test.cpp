// glDrawPixels: formats, unpacking, pixel transfer, zoom, and depth and stencil images (8.4 and 18.1).
#include "harness.h"

namespace harness {
namespace {

using Image = GlTest;

struct Layout {
  GLenum format;
  GLenum type;
};

std::vector<Layout> color_layouts() {
  std::vector<Layout> layouts;
  for (const GLenum format : {GL_RED, GL_GREEN, GL_BLUE, GL_ALPHA, GL_RG, GL_RGB, GL_BGR, GL_RGBA, GL_BGRA, GL_ABGR_EXT,
                              GL_LUMINANCE, GL_LUMINANCE_ALPHA}) {
    for (const GLenum type :
         {GL_UNSIGNED_BYTE, GL_BYTE, GL_UNSIGNED_SHORT, GL_SHORT, GL_UNSIGNED_INT, GL_INT, GL_HALF_FLOAT, GL_FLOAT}) {
      layouts.push_back({format, type});
    }
  }
  for (const GLenum type :
       {GL_UNSIGNED_BYTE_3_3_2, GL_UNSIGNED_BYTE_2_3_3_REV, GL_UNSIGNED_SHORT_5_6_5, GL_UNSIGNED_SHORT_5_6_5_REV,
        GL_UNSIGNED_INT_10F_11F_11F_REV, GL_UNSIGNED_INT_5_9_9_9_REV}) {
    layouts.push_back({GL_RGB, type});
  }
  for (const GLenum type : {GL_UNSIGNED_SHORT_4_4_4_4, GL_UNSIGNED_SHORT_4_4_4_4_REV, GL_UNSIGNED_SHORT_5_5_5_1,
                            GL_UNSIGNED_SHORT_1_5_5_5_REV, GL_UNSIGNED_INT_8_8_8_8, GL_UNSIGNED_INT_8_8_8_8_REV,
                            GL_UNSIGNED_INT_10_10_10_2, GL_UNSIGNED_INT_2_10_10_10_REV}) {
    layouts.push_back({GL_RGBA, type});
    layouts.push_back({GL_BGRA, type});
  }
  return layouts;
}

// Every float is finite, and most are below 1.
std::vector<uint8_t> random_pixels(Random& random, GLenum type) {
  auto bytes = random.bytes(4096);
  for (uint8_t& byte : bytes) {
    if (type == GL_FLOAT || type == GL_HALF_FLOAT) byte = 0x34 + byte % 12;
    if (type == GL_UNSIGNED_INT_10F_11F_11F_REV) byte &= 0x7b & 0xdb;
  }
  return bytes;
}

// Mesa's texture upload mishandles skips together with swapping or pixel transfer.
void choose_unpacking(Random& random, bool swap, bool skip) {
  glPixelStorei(GL_UNPACK_SWAP_BYTES, swap ? 1 : 0);
  glPixelStorei(GL_UNPACK_ALIGNMENT, random.pick({1, 2, 4, 8}));
  glPixelStorei(GL_UNPACK_ROW_LENGTH, random.pick({0, 30}));
  glPixelStorei(GL_UNPACK_SKIP_PIXELS, skip ? random.between(0, 5) : 0);
  glPixelStorei(GL_UNPACK_SKIP_ROWS, skip ? random.between(0, 2) : 0);
}

// A float texture takes the same unpacking and transfer, by other code than ours.
TEST_F(Image, EveryColorFormatAndTypeUnpacksAsATextureDoes) {
  constexpr int kWidth = 21;
  constexpr int kHeight = 3;
  make_framebuffer();
  Random random(1);
  for (const auto [format, type] : color_layouts()) {
    for (int round = 0; round < 4; ++round) {
      const auto bytes = random_pixels(random, type);
      choose_unpacking(random, round == 1, round % 2 == 0);
      glPixelTransferf(GL_GREEN_SCALE, round == 3 ? 0.5 : 1);
      glPixelTransferf(GL_BLUE_BIAS, round == 3 ? 0.25 : 0);
      glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA32F, kWidth, kHeight, 0, format, type, bytes.data());
      if (round == 2) glNewList(1, GL_COMPILE);
      glDrawPixels(kWidth, kHeight, format, type, bytes.data());
      if (round == 2) glEndList(), glCallList(1);

      glPixelTransferf(GL_GREEN_SCALE, 1);
      glPixelTransferf(GL_BLUE_BIAS, 0);
      std::vector<Floats> texels(size_t{kWidth} * kHeight);
      glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_FLOAT, texels.data());
      const auto drawn = read<Floats>(GL_RGBA, GL_FLOAT, kWidth, kHeight);
      for (size_t i = 0; i < texels.size(); ++i) {
        for (float& channel : texels[i]) channel = std::clamp(channel, 0.0F, 1.0F);
        ASSERT_THAT(drawn[i], near(texels[i], 0.6F / 255)) << std::hex << format << " " << type << ", round " << round;
      }
    }
  }
}

TEST_F(Image, ScaleAndBiasComeBeforeTheMapsAndAfterExpansion) {
  const std::array<float, 2> invert{1, 0};
  const std::array<float, 2> keep{0, 1};
  glPixelMapfv(GL_PIXEL_MAP_R_TO_R, 2, invert.data());
  for (const GLenum map : {GL_PIXEL_MAP_G_TO_G, GL_PIXEL_MAP_B_TO_B, GL_PIXEL_MAP_A_TO_A})
    glPixelMapfv(map, 2, keep.data());
  const GLubyte white = 255;
  glPixelTransferf(GL_RED_SCALE, 0.25);
  glPixelTransferf(GL_BLUE_BIAS, -1);
  glDrawPixels(1, 1, GL_LUMINANCE, GL_UNSIGNED_BYTE, &white);
  glPixelTransferi(GL_MAP_COLOR, GL_TRUE);
  glWindowPos2i(1, 0);
  glDrawPixels(1, 1, GL_LUMINANCE, GL_UNSIGNED_BYTE, &white);
  glPixelTransferi(GL_MAP_COLOR, GL_FALSE);
  glPixelTransferf(GL_RED_SCALE, 1);
  glPixelTransferf(GL_BLUE_BIAS, 0);
  EXPECT_EQ(pixel(0, 0), (Rgb{64, 255, 0}));
  EXPECT_EQ(pixel(1, 0), kYellow);
}

TEST_F(Image, ColorIndicesAsBytesAndAsBits) {
  glPixelMapfv(GL_PIXEL_MAP_I_TO_R, 4, Floats{1, 0, 0, 1}.data());
  glPixelMapfv(GL_PIXEL_MAP_I_TO_G, 4, Floats{0, 1, 0, 1}.data());
  glPixelMapfv(GL_PIXEL_MAP_I_TO_B, 4, Floats{0, 0, 1, 0}.data());
  glPixelTransferi(GL_INDEX_OFFSET, 1);
  const std::array<GLubyte, 8> indices{0, 2, 0, 0, 1, 3};
  glDrawPixels(2, 2, GL_COLOR_INDEX, GL_UNSIGNED_BYTE, indices.data());
  const GLubyte bits = 0b0001'0000;
  glPixelStorei(GL_UNPACK_SKIP_PIXELS, 3);
  glWindowPos2i(0, 2);
  glDrawPixels(2, 1, GL_COLOR_INDEX, GL_BITMAP, &bits);
  EXPECT_THAT((std::array{pixel(0, 0), pixel(1, 0), pixel(0, 1), pixel(1, 1), pixel(0, 2), pixel(1, 2)}),
              testing::ElementsAre(kGreen, kYellow, kBlue, kRed, kBlue, kGreen));
}

TEST_F(Image, FloatsAreClampedOnlyIfFragmentsAre) {
  make_framebuffer({.color = GL_RGBA32F});
  const Floats color{3, -2, 0.123456F, 1};
  glDrawPixels(1, 1, GL_RGBA, GL_FLOAT, color.data());
  EXPECT_EQ(float_pixel(0, 0), color);
  glClampColor(GL_CLAMP_FRAGMENT_COLOR, GL_TRUE);
  glDrawPixels(1, 1, GL_RGBA, GL_FLOAT, color.data());
  EXPECT_THAT(float_pixel(0, 0), near({1, 0, 0.123456F, 1}));
}

TEST_F(Image, ACentreOnTheLeftOrBottomEdgeIsCovered) {
  glWindowPos2f(10.5, 20.5);
  solid_image(kWhite);
  EXPECT_EQ(lit_box(), (Box{10, 20, 18, 28}));
  clear();
  glPixelZoom(-1, -2);
  solid_image(kWhite);
  EXPECT_EQ(lit_box(), (Box{2, 4, 10, 20}));
}

TEST_F(Image, LargeImagesWithAndWithoutFragmentOperations) {
  constexpr int kWidth = 2300;
  constexpr int kHeight = 301;
  make_framebuffer({.width = kWidth, .height = kHeight});
  const auto bytes = Random(1).bytes(size_t{kWidth} * kHeight);
  std::vector<GLubyte> turned(bytes.rbegin(), bytes.rend());
  glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
  glDrawPixels(kWidth, kHeight, GL_LUMINANCE, GL_UNSIGNED_BYTE, bytes.data());
  EXPECT_TRUE(read<GLubyte>(GL_GREEN, GL_UNSIGNED_BYTE, kWidth, kHeight) == bytes);

  glEnable(GL_DEPTH_TEST);
  glEnable(GL_COLOR_LOGIC_OP);
  glLogicOp(GL_XOR);
  glWindowPos3f(kWidth, kHeight, 0.25);
  glPixelZoom(-1, -1);
  glDrawPixels(kWidth, kHeight, GL_LUMINANCE, GL_UNSIGNED_BYTE, turned.data());
  EXPECT_EQ(lit_box(kWidth, kHeight), Box{});
  EXPECT_NEAR(depth_at(kWidth - 1, kHeight - 1), 0.25, 1e-6);
}

TEST_F(Image, LargerThanAnyTexture) {
  constexpr int kLength = 40000;
  std::vector<GLubyte> ramp(kLength);
  for (int i = 0; i < kLength; ++i) ramp[i] = i / (kLength / kSize);
  glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
  glPixelZoom(float{kSize} / kLength, 1);
  glDrawPixels(kLength, 1, GL_RED, GL_UNSIGNED_BYTE, ramp.data());
  glPixelZoom(1, 1);
  glWindowPos2i(5, kSize - kLength);
  glDrawPixels(1, kLength, GL_GREEN, GL_UNSIGNED_BYTE, ramp.data());
  EXPECT_EQ(pixel(kSize - 1, 0), (Rgb{kSize - 1, 0, 0}));
  EXPECT_EQ(pixel(5, kSize - 1), (Rgb{0, kSize - 1, 0}));
}

TEST_F(Image, DepthImagesTakeTheRasterColorAndTheDepthTest) {
  glColor3f(0, 1, 0);
  glWindowPos2i(0, 0);
  glClearDepth(0.5);
  clear();
  glEnable(GL_DEPTH_TEST);
  glPixelTransferf(GL_DEPTH_SCALE, 0.5);
  glPixelTransferf(GL_DEPTH_BIAS, 0.125);
  glPixelZoom(2, 1);
  const std::array<GLushort, 2> depths{0x4000, 0xffff};
  glDrawPixels(2, 1, GL_DEPTH_COMPONENT, GL_UNSIGNED_SHORT, depths.data());
  glPixelTransferf(GL_DEPTH_SCALE, 1);
  glPixelTransferf(GL_DEPTH_BIAS, 0);
  EXPECT_EQ(lit_box(), (Box{0, 0, 2, 1}));
  EXPECT_EQ(pixel(1, 0), kGreen);
  EXPECT_NEAR(depth_at(1, 0), 0.25, 1e-4);
}

TEST_F(Image, DepthAndStencilComeBackBitForBit) {
  const auto bytes = Random(1).bytes(size_t{4} * kSize * kSize);
  std::vector<GLuint> words(bytes.size() / 4);
  std::memcpy(words.data(), bytes.data(), bytes.size());
  glDrawPixels(kSize, kSize, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, words.data());
  EXPECT_EQ(read<GLuint>(GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8), words);

  const auto depths = read<GLuint>(GL_DEPTH_COMPONENT, GL_UNSIGNED_INT);
  glEnable(GL_DEPTH_TEST);
  glDepthFunc(GL_EQUAL);
  EXPECT_EQ(counted(GL_SAMPLES_PASSED,
                    [&] { glDrawPixels(kSize, kSize, GL_DEPTH_COMPONENT, GL_UNSIGNED_INT, depths.data()); }),
            kSize * kSize);
}

TEST_F(Image, StencilImagesObeyOnlyScissorAndMasks) {
  for (const GLenum format : {GL_DEPTH24_STENCIL8, GL_DEPTH32F_STENCIL8}) {
    make_framebuffer({.depth_stencil = format});
    glPushAttrib(GL_ALL_ATTRIB_BITS);
    for (const GLenum test : {GL_DEPTH_TEST, GL_STENCIL_TEST, GL_ALPHA_TEST, GL_SCISSOR_TEST}) glEnable(test);
    glDepthFunc(GL_NEVER);
    glStencilFunc(GL_NEVER, 0, 0);
    glAlphaFunc(GL_NEVER, 0);
    glScissor(0, 0, 3, 2);
    glStencilMask(0x0f);
    glPixelZoom(4, 1);
    const GLubyte index = 0x3a;
    glPixelTransferi(GL_INDEX_SHIFT, 1);
    glDrawPixels(1, 1, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, &index);
    glPixelTransferi(GL_INDEX_SHIFT, 0);
    const GLuint both = 0x400000f7;
    glDepthMask(GL_FALSE);
    glWindowPos2i(0, 1);
    glDrawPixels(1, 1, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, &both);
    EXPECT_THAT((std::array{stencil_at(2, 0), stencil_at(3, 0), stencil_at(0, 1)}), testing::ElementsAre(4, 0, 7));
    EXPECT_EQ(depth_at(0, 1), 1);
    glDepthMask(GL_TRUE);
    glDrawPixels(1, 1, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, &both);
    EXPECT_NEAR(depth_at(0, 1), 0.25, 1e-6);
    EXPECT_EQ(lit_box(), Box{});
    glPopAttrib();
  }
}

}  // namespace
}  // namespace harness
