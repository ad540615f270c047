// glBitmap: placement and unpacking (14.8).
#include "harness.h"

namespace harness {
namespace {

using Bitmap = GlTest;

TEST_F(Bitmap, StartsAtTheFloorOfPositionMinusOrigin) {
  const std::vector<GLubyte> ones(32, 0xff);
  glWindowPos2f(10.9F, 20.2F);
  glBitmap(5, 3, 0.8F, 0.3F, 1.5, -2.5, ones.data());
  EXPECT_EQ(lit_box(), (Box{10, 19, 15, 22}));
  EXPECT_THAT(position(), near({12.4, 17.7, 0, 1}));
}

TEST_F(Bitmap, WholePixelsThroughAProjectionLandOnThosePixels) {
  const GLubyte one = 0x80;
  for (const int width : {333, 1279, 1921, 3839}) {
    make_framebuffer({.depth_stencil = GL_NONE, .width = width, .height = 1});
    project_pixels(width, 1);
    for (int x = 0; x < width; ++x) {
      glRasterPos2i(x, 0);
      glBitmap(1, 1, 0, 0, 0, 0, &one);
    }
    EXPECT_THAT(read<GLubyte>(GL_RED, GL_UNSIGNED_BYTE, width, 1), testing::Each(255)) << width;
  }
}

TEST_F(Bitmap, TheAdvanceNeverClipsAndAnInvalidPositionNeverAdvances) {
  solid_glyph(-1000);
  solid_glyph(1016);
  solid_glyph();
  EXPECT_EQ(lit_box(), (Box{0, 0, 24, 8}));
  glRasterPos2f(2, 0);
  solid_glyph(8);
  EXPECT_EQ(position()[0], 16);
}

TEST_F(Bitmap, IgnoresZoomPixelTransferViewportAndPolygonState) {
  glPixelZoom(3, -2);
  glPixelTransferf(GL_RED_SCALE, 0);
  glViewport(30, 30, 4, 4);
  glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
  glCullFace(GL_FRONT_AND_BACK);
  glEnable(GL_CULL_FACE);
  glPolygonStipple(std::vector<GLubyte>(128).data());
  glEnable(GL_POLYGON_STIPPLE);
  glClipPlane(GL_CLIP_PLANE0, std::array<double, 4>{0, 0, 0, -1}.data());
  glEnable(GL_CLIP_PLANE0);
  solid_glyph();
  glPixelTransferf(GL_RED_SCALE, 1);
  EXPECT_EQ(lit_box(), (Box{0, 0, 8, 8}));
  EXPECT_EQ(pixel(4, 3), kWhite);
}

TEST_F(Bitmap, EveryUnpackModeDirectlyFromListsAndFromBuffers) {
  for (unsigned seed = 0; seed < 300; ++seed) {
    Random random(seed);
    const int width = random.between(1, 40);
    const int height = random.between(1, 12);
    const int skip_pixels = random.between(0, 19);
    const int skip_rows = random.between(0, 3);
    const int row_length = random.one_in(2) ? 0 : width + random.between(0, 30);
    const int alignment = random.pick({1, 2, 4, 8});
    const bool lsb_first = random.one_in(2);
    const int left = random.between(-10, 40);
    const auto bytes = random.bytes(512);
    glPixelStorei(GL_UNPACK_SKIP_PIXELS, skip_pixels);
    glPixelStorei(GL_UNPACK_SKIP_ROWS, skip_rows);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, row_length);
    glPixelStorei(GL_UNPACK_ALIGNMENT, alignment);
    glPixelStorei(GL_UNPACK_LSB_FIRST, lsb_first ? 1 : 0);
    clear();
    glWindowPos2i(left, -1);

    const bool from_buffer = random.one_in(2);
    const bool from_list = random.one_in(2);
    if (from_buffer) make_buffer(GL_PIXEL_UNPACK_BUFFER, bytes.data(), bytes.size());
    if (from_list) glNewList(1, GL_COMPILE);
    glBitmap(width, height, 0, 0, 0, 0, from_buffer ? nullptr : bytes.data());
    if (from_list) {
      glEndList();
      glPixelStorei(GL_UNPACK_SKIP_ROWS, 1000);
      glCallList(1);
    }
    glBindBuffer(GL_PIXEL_UNPACK_BUFFER, 0);

    const int stride = ((row_length != 0 ? row_length : width) + 8 * alignment - 1) / (8 * alignment) * alignment;
    std::vector<GLubyte> wanted(size_t{kSize} * kSize);
    for (int y = 1; y < height; ++y) {
      for (int x = std::max(0, -left); x < std::min(width, kSize - left); ++x) {
        const int bit = skip_pixels + x;
        const int byte = bytes[(skip_rows + y) * stride + bit / 8];
        wanted[(y - 1) * kSize + left + x] = (byte >> (lsb_first ? bit % 8 : 7 - bit % 8) & 1) * 255;
      }
    }
    ASSERT_EQ(read<GLubyte>(GL_RED, GL_UNSIGNED_BYTE), wanted) << "seed " << seed;
  }
}

TEST_F(Bitmap, CompileAndExecuteDrawsOnceAndKeepsACopy) {
  std::vector<GLubyte> bits(32, 0xff);
  glNewList(1, GL_COMPILE_AND_EXECUTE);
  glBitmap(8, 8, 0, 0, 8, 0, bits.data());
  glEndList();
  std::ranges::fill(bits, 0);
  glCallList(1);
  EXPECT_EQ(lit_box(), (Box{0, 0, 16, 8}));
  glBegin(GL_POINTS);
  glCallList(1);
  glEnd();
  EXPECT_EQ(glGetError(), GL_INVALID_OPERATION);
}

TEST_F(Bitmap, LargerThanAnyTextureAndThanTheQueuesPieces) {
  constexpr int kWidth = 1500;
  constexpr int kHeight = 700;
  make_framebuffer({.width = kWidth, .height = kHeight});
  const std::vector<GLubyte> ones(size_t{20000 / 8} * 1000, 0xff);
  glWindowPos2i(kWidth - 20000 - 3, -100);
  glBitmap(20000, 1000, 0, 0, 0, 0, ones.data());
  EXPECT_EQ(std::ranges::count(read<GLubyte>(GL_RED, GL_UNSIGNED_BYTE, kWidth, kHeight), 255), (kWidth - 3) * kHeight);
}

}  // namespace
}  // namespace harness
