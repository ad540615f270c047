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

void draw_line(float y) { glBegin(GL_LINES), glVertex2f(0, y), glVertex2f(kSize, y), glEnd(); }

TEST_F(Index, SmoothLinesHaveTheirCoverageInTheLowBits) {
  glEnable(GL_LINE_SMOOTH);
  glIndexi(0x45);
  draw_line(10.5F), draw_line(20);
  EXPECT_EQ(index_at(30, 10), 0x4f);
  EXPECT_NEAR(index_at(30, 20), 0x47, 1);
  glRecti(0, 30, 9, 39);
  EXPECT_EQ(index_at(4, 34), 0x45);
}

TEST_F(Index, CoverageComesAfterFogAndBeforeTheLogicOpAndTheMask) {
  for (const GLenum smooth : {GL_POINT_SMOOTH, GL_LINE_SMOOTH, GL_POLYGON_SMOOTH, GL_FOG}) glEnable(smooth);
  glFogi(GL_FOG_MODE, GL_LINEAR), glFogf(GL_FOG_START, -2), glFogf(GL_FOG_END, -1), glFogf(GL_FOG_INDEX, 0x21);
  glPointSize(8);
  glIndexi(0x45);
  const auto draw = [](int way) {
    if (way == 0) glBegin(GL_POINTS), glVertex2i(30, 20), glEnd();
    if (way == 1) draw_line(20.25F);
    if (way == 2) glRecti(20, 10, 40, 30);
  };
  for (int way = 0; way < 3; ++way) {
    glDisable(GL_INDEX_LOGIC_OP), glIndexMask(0xff);
    draw(way);
    const int source = index_at(30, 20);
    EXPECT_NEAR(source, way == 1 ? 0x6b : 0x6f, way == 1 ? 1 : 0);
    glEnable(GL_INDEX_LOGIC_OP);
    for (const auto& [op, mask] : {std::pair{6, 0xff}, {3, 0xf0}, {14, 0x3c}, {4, 0xff}}) {
      constexpr int kStored = 0x93;
      glIndexMask(0xff), glClearIndex(kStored), glClear(GL_COLOR_BUFFER_BIT);
      glLogicOp(GL_CLEAR + op), glIndexMask(mask);
      draw(way);
      EXPECT_EQ(index_at(30, 20), (after_logic_op(op, source, kStored) & mask) | (kStored & ~mask))
          << "way " << way << ", op " << op;
    }
  }
}

TEST_F(Index, ASmoothLineLeavesThePixelsThatItDoesNotCover) {
  glEnable(GL_LINE_SMOOTH);
  glIndexi(0x40);
  draw_line(10.5F);
  EXPECT_THAT((std::array{index_at(30, 9), index_at(30, 10), index_at(30, 11)}), testing::ElementsAre(0, 0x4f, 0));
}

TEST_F(Index, OnlyFilledPolygonsAreSmoothPolygons) {
  glEnable(GL_POLYGON_SMOOTH);
  glShadeModel(GL_FLAT);
  glIndexi(0x20);
  glRecti(0, 0, 9, 9);
  draw_line(20.5F);
  {
    const GeneralPathScope general;
    glyph_at(30, 30, 0x20);
  }
  glPolygonMode(GL_BACK, GL_LINE);
  glRectf(50.5F, 40.5F, 40.5F, 50.5F);
  glEnable(GL_POLYGON_STIPPLE);
  glRecti(20, 0, 29, 9);
  EXPECT_THAT((std::array{index_at(4, 4), index_at(24, 4), index_at(30, 20), index_at(33, 33), index_at(45, 40)}),
              testing::ElementsAre(0x2f, 0x2f, 0x20, 0x20, 0x20));
  glDisable(GL_POLYGON_SMOOTH);
  glRecti(0, 0, 9, 9);
  EXPECT_EQ(index_at(4, 4), 0x20);
}

TEST_F(Index, AVertexIsMaskedAfterLightingAndBeforeShading) {
  const auto shade = [](const auto& left, const auto& right) {
    glBegin(GL_QUADS);
    left(), glVertex2i(0, kSize), glVertex2i(0, 0);
    right(), glVertex2i(kSize, 0), glVertex2i(kSize, kSize);
    glEnd();
    return index_at(kSize / 2, 9);
  };
  EXPECT_NEAR(shade([] { glIndexi(512 + 10); }, [] { glIndexf(30 - 256); }), 20, 1);
  glIndexf(256 + 7.25F);
  glRasterPos2i(0, 0);
  EXPECT_EQ(raster_index(), 7.25);

  glEnable(GL_LIGHTING);
  const auto ambient = [](int index) {
    return [=] { glMaterialiv(GL_FRONT, GL_COLOR_INDEXES, std::array{index, 2000, 2000}.data()); };
  };
  EXPECT_NEAR(shade(ambient(40), ambient(1024 + 60)), 50, 1);
  glRasterPos2i(0, 0);
  EXPECT_EQ(raster_index(), 60);
}

TEST_F(Index, EachSideHasItsOwnRamp) {
  glEnable(GL_LIGHTING);
  glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, GL_TRUE);
  glNewList(1, GL_COMPILE);
  glMaterialiv(GL_FRONT, GL_COLOR_INDEXES, std::array{10, 20, 30}.data());
  glMaterialiv(GL_BACK, GL_COLOR_INDEXES, std::array{256 + 50, 400, 500}.data());
  glRecti(0, 0, 9, 9), glRecti(29, 0, 20, 9);
  glEndList();
  glPushAttrib(GL_LIGHTING_BIT);
  glCallList(1);
  glPopAttrib();
  glRecti(40, 0, 49, 9);
  EXPECT_THAT((std::array{index_at(4, 4), index_at(24, 4), index_at(44, 4)}), testing::ElementsAre(10, 50, 0));
}

TEST_F(Index, EvaluatorsMakeIndicesAndLeaveTheCurrentOne) {
  constexpr float kEnd = kSize;
  glIndexi(7);
  glMap1f(GL_MAP1_VERTEX_3, 0, 1, 3, 2, std::array<float, 6>{0, 40.5, 0, kEnd, 40.5, 0}.data());
  glMap1f(GL_MAP1_INDEX, 0, 1, 1, 2, std::array<float, 2>{100, 100 + kEnd}.data());
  glMap2f(GL_MAP2_VERTEX_3, 0, 1, 3, 2, 0, 1, 6, 2,
          std::array<float, 12>{0, 0, 0, kEnd, 0, 0, 0, 20, 0, kEnd, 20, 0}.data());
  glMap2f(GL_MAP2_INDEX, 0, 1, 1, 2, 0, 1, 2, 2, std::array<float, 4>{20, 20, 60, 60}.data());
  glMapGrid1f(4, 0, 1), glMapGrid2f(2, 0, 1, 2, 0, 1);
  glEnable(GL_MAP1_VERTEX_3), glEnable(GL_MAP2_VERTEX_3);
  glNewList(1, GL_COMPILE);
  glEvalMesh1(GL_LINE, 0, 4), glEvalMesh2(GL_FILL, 0, 2, 0, 2);
  glEndList();
  glPushAttrib(GL_ENABLE_BIT);
  glEnable(GL_MAP1_INDEX), glEnable(GL_MAP2_INDEX);
  glCallList(1);
  glPopAttrib();
  EXPECT_NEAR(index_at(30, 40), 130.5, 0.5);
  EXPECT_EQ(index_at(30, 10), 41);
  EXPECT_EQ(get(GL_CURRENT_INDEX)[0], 7);
  glCallList(1);
  EXPECT_EQ(std::pair(index_at(30, 40), index_at(30, 10)), std::pair(7, 7));
}

TEST_F(Index, TheClearValueIsMaskedListedAndPushed) {
  for (const auto& [value, wanted] : {std::pair{7.0F, 7}, {512 + 9.0F, 9}, {-2.0F, 254}}) {
    glNewList(1, GL_COMPILE);
    glClearIndex(value);
    glEndList();
    glCallList(1);
    glPushAttrib(GL_COLOR_BUFFER_BIT);
    glClearIndex(1), glIndexMask(0);
    glPopAttrib();
    glClear(GL_COLOR_BUFFER_BIT);
    EXPECT_EQ(index_at(9, 9), wanted);
  }
}

TEST_F(Index, TheMaskAppliesToEachBufferByItself) {
  glDrawBuffer(GL_FRONT), glClearIndex(0x30), glClear(GL_COLOR_BUFFER_BIT);
  glDrawBuffer(GL_FRONT_AND_BACK);
  glIndexMask(0x0f);
  glClearIndex(0xf1), glClear(GL_COLOR_BUFFER_BIT);
  glIndexi(0xf2), glRecti(20, 0, 29, 9);
  glyph_at(40, 0, 0xf3);
  for (const auto& [buffer, high] : {std::pair{GL_FRONT, 0x30}, {GL_BACK, 0}}) {
    glReadBuffer(buffer);
    EXPECT_THAT((std::array{index_at(4, 4), index_at(24, 4), index_at(44, 4)}),
                testing::ElementsAre(high + 1, high + 2, high + 3));
  }
}

TEST_F(Index, WhatIsOnlyForRgbaHasNoEffect) {
  for (const GLenum ignored : {GL_COLOR_SUM, GL_ALPHA_TEST, GL_BLEND, GL_DITHER, GL_SAMPLE_ALPHA_TO_COVERAGE})
    glEnable(ignored);
  glAlphaFunc(GL_NEVER, 0), glBlendFunc(GL_ZERO, GL_ZERO), glColorMask(0, 0, 0, 0);
  glColor4f(1, 1, 1, 0), glSecondaryColor3f(1, 1, 1);
  glPixelTransferf(GL_RED_SCALE, 0);
  glClearColor(1, 1, 1, 1), glClearIndex(3), glClear(GL_COLOR_BUFFER_BIT);
  glIndexub(200), glRecti(0, 0, 9, 9);
  glRasterPos2i(20, 0);
  glCopyPixels(0, 0, 9, 9, GL_COLOR);
  EXPECT_THAT((std::array{index_at(4, 4), index_at(24, 4), index_at(44, 4)}), testing::ElementsAre(200, 200, 3));
  EXPECT_EQ(get(GL_ALPHA_BITS)[0], 0);
  glAccum(GL_LOAD, 1);
  EXPECT_EQ(glGetError(), GL_INVALID_OPERATION);
}

TEST_F(Index, AnImageOfBitsAFoggedImageAndDepthsTakeTheirIndices) {
  glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
  glPixelMapuiv(GL_PIXEL_MAP_I_TO_I, 2, std::array{11U, 256 + 12U}.data());
  glPixelTransferi(GL_MAP_COLOR, GL_TRUE);
  glRasterPos2i(0, 0);
  glDrawPixels(2, 1, GL_COLOR_INDEX, GL_BITMAP, std::array<GLubyte, 1>{0x40}.data());
  glPixelTransferi(GL_MAP_COLOR, GL_FALSE);
  EXPECT_EQ(std::pair(index_at(0, 0), index_at(1, 0)), std::pair(11, 12));

  glEnable(GL_FOG), glFogi(GL_FOG_MODE, GL_LINEAR), glFogf(GL_FOG_INDEX, 100);
  glIndexi(20);
  glRasterPos3f(0, 0, 0.5F);
  glDrawPixels(1, 1, GL_COLOR_INDEX, GL_FLOAT, std::array{230.0F}.data());
  EXPECT_EQ(index_at(0, 0), (230 + 50) % 256);
  glDrawPixels(1, 1, GL_DEPTH_COMPONENT, GL_FLOAT, std::array{0.5F}.data());
  EXPECT_EQ(index_at(0, 0), 20 + 50);
}

TEST_F(Index, ATextureOfIndicesIsStillConvertedToColours) {
  glPixelMapfv(GL_PIXEL_MAP_I_TO_G, 2, std::array{0.0F, 1.0F}.data());
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB8, 1, 1, 0, GL_COLOR_INDEX, GL_UNSIGNED_BYTE, std::array<GLubyte, 1>{3}.data());
  Rgb texel{};
  glGetTexImage(GL_TEXTURE_2D, 0, GL_RGB, GL_INT, texel.data());
  EXPECT_EQ(texel, (Rgb{0, INT32_MAX, 0}));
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
