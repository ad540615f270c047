// Colour-index mode (12.2.5, 14.7, 16.4, 17 and 18).
#include <optional>

#include "index_window.h"

namespace harness {
namespace {

using Index = IndexTest;

TEST_F(Index, QueriesInEachTypeAndWhileAListIsCompiled) {
  glIndexf(6.75F);
  glWindowPos2i(0, 0);
  glNewList(1, GL_COMPILE);
  GLint whole = 0;
  GLboolean is_rgba = GL_TRUE;
  GLdouble bits = 0;
  glGetIntegerv(GL_CURRENT_RASTER_INDEX, &whole);
  glGetBooleanv(GL_RGBA_MODE, &is_rgba);
  glGetDoublev(GL_INDEX_BITS, &bits);
  glEndList();
  EXPECT_EQ(std::tuple(whole, is_rgba, bits), std::tuple(7, GL_FALSE, 8));
  EXPECT_EQ(raster_index(), 6.75);
  EXPECT_THAT(raster_color(), near({1, 1, 1, 1}));
}

TEST_F(Index, PositionsAndGeometryAreLitByTheFormula) {
  glEnable(GL_LIGHTING);
  glEnable(GL_COLOR_MATERIAL);
  glMaterialf(GL_FRONT, GL_SHININESS, 2);
  for (unsigned seed = 0; seed < 40; ++seed) {
    Random random(seed);
    const std::array ramp{random.real(0, 50), random.real(60, 150), random.real(160, 250)};
    glMaterialfv(GL_FRONT, GL_COLOR_INDEXES, ramp.data());
    const float facing = random.real(0.1F, 1);
    glNormal3f(std::sqrt(1 - facing * facing), 0, facing);
    std::array<float, 2> sums{};
    for (const GLenum light : {GL_LIGHT0, GL_LIGHT5}) {
      const bool shines = !random.one_in(3);
      set_enabled(light, shines);
      for (const int term : {0, 1}) {
        const Floats color = random_floats(random, 0, 1);
        glLightfv(light, GL_DIFFUSE + term, color.data());
        if (shines)
          sums[term] += (0.30F * color[0] + 0.59F * color[1] + 0.11F * color[2]) * facing * (term ? facing : 1);
      }
    }
    const float specular = std::min(sums[1], 1.0F);
    const float index =
        std::min(ramp[2], ramp[0] + sums[0] * (1 - specular) * (ramp[1] - ramp[0]) + specular * (ramp[2] - ramp[0]));
    glRasterPos2i(0, 0);
    ASSERT_NEAR(raster_index(), index, 0.02) << "seed " << seed;
    glRecti(0, 0, 9, 9);
    ASSERT_NEAR(index_at(4, 4), index, 0.52) << "seed " << seed;
  }
}

int after_logic_op(int op, int source, int stored) {
  return (op & 1 ? source & stored : 0) | (op & 2 ? source & ~stored : 0) | (op & 4 ? ~source & stored : 0) |
         (op & 8 ? ~source & ~stored : 0);
}

TEST_F(Index, TheLogicOpAndTheMaskOnEveryPath) {
  int stored = 0;
  Random random(1);
  for (int step = 0; step < 150; ++step) {
    const int index = random.between(0, 255);
    const int mask = random.pick({0xff, 0xff, 0x0f, 0xa1});
    const int op = random.pick({0, 3, 6, 7, 10, 14});
    const bool has_op = random.one_in(2);
    const int way = random.between(0, 4);
    glIndexMask(mask);
    glLogicOp(GL_CLEAR + op);
    set_enabled(GL_INDEX_LOGIC_OP, has_op);
    for (const GLenum ignored : {GL_BLEND, GL_COLOR_LOGIC_OP, GL_TEXTURE_2D}) set_enabled(ignored, random.one_in(2));
    std::optional<GeneralPathScope> general;
    if (random.one_in(2)) general.emplace();
    glIndexi(index + 256);
    glRasterPos2i(0, 0);
    glClearIndex(static_cast<float>(index));
    const std::vector<GLshort> image(64, static_cast<GLshort>(index));
    if (way == 0) glClear(GL_COLOR_BUFFER_BIT);
    if (way == 1) glRecti(0, 0, 8, 8);
    if (way == 2) glDrawPixels(8, 8, GL_COLOR_INDEX, GL_SHORT, image.data());
    if (way > 2) solid_glyph();

    const int result = has_op && way != 0 ? after_logic_op(op, index, stored) : index;
    stored = (result & mask) | (stored & ~mask);
    ASSERT_EQ(index_at(3, 3), stored) << "step " << step << ", way " << way;
  }
}

TEST_F(Index, FlatShadingArraysAndFogInAList) {
  const std::array<GLint, 6> corners{0, 0, 60, 0, 0, 60};
  const std::array<GLubyte, 3> indices{10, 20, 30};
  glVertexPointer(2, GL_INT, 0, corners.data());
  glIndexPointer(GL_UNSIGNED_BYTE, 0, indices.data());
  glEnableClientState(GL_VERTEX_ARRAY);
  glEnableClientState(GL_INDEX_ARRAY);
  glShadeModel(GL_FLAT);
  glNewList(1, GL_COMPILE_AND_EXECUTE);
  glDrawArrays(GL_TRIANGLES, 0, 3);
  glEndList();
  EXPECT_EQ(index_at(2, 2), 30);
  glEnable(GL_FOG);
  glFogf(GL_FOG_INDEX, 100);
  glTranslatef(0, 0, 0.5);
  glCallList(1);
  EXPECT_EQ(index_at(2, 2), 30 + std::lround(100 * (1 - std::exp(-0.5))));
}

TEST_F(Index, SmoothLinesHaveTheirCoverageInTheLowBits) {
  glEnable(GL_LINE_SMOOTH);
  glIndexi(0x45);
  glBegin(GL_LINES);
  for (const float y : {10.5F, 20.0F}) glVertex2f(0, y), glVertex2f(kSize, y);
  glEnd();
  EXPECT_EQ(index_at(30, 10), 0x4f);
  EXPECT_NEAR(index_at(30, 20), 0x47, 1);
  glRecti(0, 30, 9, 39);
  EXPECT_EQ(index_at(4, 34), 0x45);
}

TEST_F(Index, ReadingShiftsMapsAndPacks) {
  glyph_at(0, 0, 3);
  glPixelTransferi(GL_INDEX_SHIFT, 8);
  glPixelTransferi(GL_INDEX_OFFSET, 1);
  EXPECT_EQ(read_one<float>(0, 0, GL_COLOR_INDEX, GL_FLOAT), 769);
  glPixelStorei(GL_PACK_SWAP_BYTES, 1);
  EXPECT_EQ(read_one<GLushort>(0, 0, GL_COLOR_INDEX, GL_UNSIGNED_SHORT), 0x0103);
  glPixelTransferi(GL_INDEX_SHIFT, 0);
  glPixelTransferi(GL_INDEX_OFFSET, 0);
  std::array<GLubyte, 2> bits{0xff, 0xff};
  glReadPixels(-2, 0, 12, 1, GL_COLOR_INDEX, GL_BITMAP, bits.data());
  EXPECT_THAT(bits, testing::ElementsAre(0xff, 0xcf));
  glPixelMapfv(GL_PIXEL_MAP_I_TO_G, 2, std::array{0.0F, 1.0F}.data());
  EXPECT_EQ(pixel(0, 0), kGreen);
}

TEST_F(Index, ACopyIsOffsetAndFeedbackGivesOneValue) {
  glyph_at(0, 0, 40);
  glRasterPos2i(4, 20);
  glPixelTransferi(GL_INDEX_OFFSET, 2);
  glCopyPixels(0, 0, 8, 8, GL_COLOR);
  glPixelTransferi(GL_INDEX_OFFSET, 0);
  EXPECT_EQ(index_at(5, 21), 42);
  std::array<float, 8> values{};
  glFeedbackBuffer(values.size(), GL_3D_COLOR, values.data());
  glRenderMode(GL_FEEDBACK);
  glBegin(GL_POINTS), glVertex2i(1, 1), glEnd();
  EXPECT_EQ(glRenderMode(GL_RENDER), 5);
  EXPECT_EQ(values[4], 40);
}

}  // namespace
}  // namespace harness
