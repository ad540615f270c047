// --keep-edge-labels and --bitmap-scale 3. The profile sets their variables for these suites.
#include "harness.h"

namespace harness {
namespace {

using KeepEdgeLabels = GlTest;
using BitmapScale3 = GlTest;

void move(float x, float y) { glBitmap(0, 0, 0, 0, x, y, nullptr); }

TEST_F(KeepEdgeLabels, ALabelBesideTheViewportIsCroppedToIt) {
  project_pixels(32, 32);
  glViewport(16, 16, 32, 32);
  EXPECT_TRUE(valid_at(-3, -2));
  solid_glyph();
  EXPECT_EQ(lit_box(), (Box{16, 16, 21, 22}));
  clear();
  EXPECT_TRUE(valid_at(34, 35));
  move(-6, -6);
  solid_image(kWhite);
  EXPECT_EQ(lit_box(), (Box{44, 45, 48, 48}));
}

TEST_F(KeepEdgeLabels, ALabelInsideIsNotCropped) {
  project_pixels(32, 32);
  glRasterPos2i(-1, 0);
  glRasterPos2i(30, 0);
  solid_glyph();
  EXPECT_EQ(lit_box(), (Box{30, 0, 38, 8}));
}

TEST_F(KeepEdgeLabels, DepthUserPlanesAndPickingStillClip) {
  EXPECT_FALSE(valid_at(2, 0, 2));
  EXPECT_FALSE(valid_at(2, 0, 0, -1));
  std::array<GLuint, 8> hits{};
  glSelectBuffer(hits.size(), hits.data());
  glRenderMode(GL_SELECT);
  glRasterPos2f(2, 0);
  EXPECT_EQ(glRenderMode(GL_RENDER), 0);
  glClipPlane(GL_CLIP_PLANE0, std::array<double, 4>{-1, 0, 0, 0}.data());
  glEnable(GL_CLIP_PLANE0);
  EXPECT_FALSE(valid_at(2, 0));
}

TEST_F(BitmapScale3, ScalesBitsOriginAndAdvance) {
  const std::array<GLubyte, 8> diagonal{0x80, 0, 0, 0, 0x40};
  glWindowPos2i(10, 10);
  glBitmap(2, 2, 1, 2, 5, 1, diagonal.data());
  EXPECT_EQ(lit_box(), (Box{7, 4, 13, 10}));
  EXPECT_EQ(pixel(9, 6), kWhite);
  EXPECT_EQ(pixel(10, 6), kBlack);
  EXPECT_EQ(pixel(10, 7), kWhite);
  EXPECT_THAT(position(), near({25, 13, 0, 1}));
}

TEST_F(BitmapScale3, SpacesGrowWithTheTextAlsoAtItsStart) {
  glListBase(fixed_font_lists());
  glNewList(get(GL_LIST_BASE)[0] + ' ', GL_COMPILE);
  move(6, 0);
  glEndList();
  glWindowPos2i(0, 10);
  print(" H H");
  EXPECT_EQ(lit_box()[0], 18);
  EXPECT_EQ(position()[0], 72);
}

TEST_F(BitmapScale3, GlyphsThatArePlacedOneByOneSpreadOutAndOtherLabelsStay) {
  const std::array<GLubyte, 16> block{0xf0, 0, 0, 0, 0xf0, 0, 0, 0, 0xf0, 0, 0, 0, 0xf0};
  const auto glyph_at = [&](int x, int y) { glWindowPos2i(x, y), glBitmap(32, 4, 0, 0, 0, 0, block.data()); };
  for (const int x : {2, 7, 12}) glyph_at(x, 0);
  EXPECT_EQ(lit_box(), (Box{2, 0, 44, 12}));
  EXPECT_EQ(pixel(15, 0), kBlack);
  clear();
  glyph_at(2, 0);
  glyph_at(40, 0);
  glyph_at(45, 30);
  EXPECT_EQ(lit_box(), (Box{2, 0, 57, 42}));
}

TEST_F(BitmapScale3, MovesThatPlaceAnImageOrALabelDoNotGrow) {
  glWindowPos2i(0, 0);
  move(5, 7);
  solid_image(kWhite);
  EXPECT_EQ(lit_box(), (Box{5, 7, 13, 15}));
  clear();
  move(1, 1);
  solid_glyph();
  EXPECT_EQ(lit_box(), (Box{6, 8, 30, 32}));
  clear();
  move(10, -2);
  solid_image(kWhite);
  EXPECT_EQ(lit_box(), (Box{16, 6, 24, 14}));
}

TEST_F(BitmapScale3, ABitmapWithNoBitSetIsAMoveOrASpace) {
  const std::array<GLubyte, 4> blank{};
  glWindowPos2i(0, 0);
  glBitmap(1, 1, 0, 0, 2, 10, blank.data());
  solid_image(kWhite);
  glBitmap(1, 1, 0, 0, 8, 0, blank.data());
  solid_image(kWhite);
  EXPECT_EQ(lit_box(), (Box{2, 10, 18, 18}));
  clear();
  glWindowPos2i(0, 0);
  glBitmap(6, 1, 0, 0, 6, 0, blank.data());
  solid_glyph();
  EXPECT_EQ(lit_box(), (Box{18, 0, 42, 24}));
}

}  // namespace
}  // namespace harness
