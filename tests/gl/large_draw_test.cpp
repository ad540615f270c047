// What random meshes seldom reach in a large draw. Each mesh here has enough triangles to be drawn with packed pixels.
#include <cfenv>

#include "harness.h"

namespace harness {
namespace {

using LargeDraw = GlTest;

constexpr int kCells = 320;

std::vector<GLubyte> greens() { return read<GLubyte>(GL_GREEN, GL_UNSIGNED_BYTE); }

TEST_F(LargeDraw, CoversEachPixelOnce) {
  const Mesh mesh(kCells);
  EXPECT_EQ(counted(GL_SAMPLES_PASSED, [&] { mesh.draw(3); }), 3 * kSize * kSize);
  EXPECT_THAT(greens(), testing::Each(255));
}

TEST_F(LargeDraw, KeepsItsOrderAmongGlyphsAndSmallDraws) {
  const Mesh mesh(kCells);
  fill_window(kBlue);
  glColor3f(0, 1, 0);
  mesh.draw();
  glColor3f(1, 0, 0);
  glWindowPos2i(0, 0);
  solid_glyph();
  glEnable(GL_SCISSOR_TEST);
  glScissor(4, 0, 8, 8);
  glColor3f(1, 1, 0);
  mesh.draw();
  EXPECT_THAT((std::array{pixel(3, 3), pixel(4, 3), pixel(11, 7), pixel(12, 7)}),
              testing::ElementsAre(kRed, kYellow, kYellow, kGreen));
}

TEST_F(LargeDraw, ShowsWhatLiesBehindADiscardedFragment) {
  glEnable(GL_DEPTH_TEST);
  use_fragment_shader("", "if (gl_FragCoord.z < 0.5 && gl_FragCoord.x > 20) discard; gl_FragColor = gl_Color;");
  glColor3f(1, 0, 0);
  Mesh(kCells, -0.5F).draw();
  glColor3f(0, 1, 0);
  Mesh(kCells, 0.5F).draw();
  EXPECT_THAT((std::array{pixel(19, 9), pixel(20, 9)}), testing::ElementsAre(kRed, kGreen));
  EXPECT_NEAR(depth_at(19, 9), 0.25, 1e-5);
  EXPECT_NEAR(depth_at(20, 9), 0.75, 1e-5);
}

TEST_F(LargeDraw, BlendsWithWhatItHides) {
  glEnable(GL_DEPTH_TEST);
  glEnable(GL_BLEND);
  glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
  glColor4f(1, 0, 0, 1);
  Mesh(kCells, 0.5F).draw();
  glColor4f(0, 1, 0, 0.5F);
  Mesh(kCells, -0.5F).draw();
  EXPECT_THAT(pixel(9, 9), about(Rgb{127, 128, 0}));
}

TEST_F(LargeDraw, ReadsEachTexelThatItWritesOnce) {
  make_framebuffer();
  GLuint texture = 0;
  glGenTextures(1, &texture);
  glBindTexture(GL_TEXTURE_2D, texture);
  glTexStorage2D(GL_TEXTURE_2D, 1, GL_RGBA8, kSize, kSize);
  glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0);
  clear();
  glTextureBarrier();
  use_fragment_shader(
      "uniform sampler2D own;",
      "if (gl_FragCoord.y > 60) discard; gl_FragColor = texelFetch(own, ivec2(gl_FragCoord), 0) + 0.2;");
  Mesh(kCells).draw();
  EXPECT_THAT((std::array{pixel(9, 9), pixel(9, 62)}), testing::ElementsAre(Rgb{51, 51, 51}, kBlack));
}

TEST_F(LargeDraw, LeavesTheFloatModesOfItsCaller) {
  const Mesh mesh(kCells);
  std::fesetround(FE_DOWNWARD);
  mesh.draw();
  const int rounding = std::fegetround();
  std::fesetround(FE_TONEAREST);
  EXPECT_EQ(rounding, FE_DOWNWARD);
  EXPECT_EQ(pixel(9, 9), kWhite);
}

TEST_F(LargeDraw, SkipsOnlyTheTrianglesThatHaveNoPosition) {
  use_program({{GL_VERTEX_SHADER,
                "#version 130\n uniform float zero; void main() { gl_FrontColor = gl_Color;"
                "gl_Position = gl_VertexID == 0 ? vec4(zero) : gl_VertexID == 1 ? vec4(zero / zero) : gl_Vertex; }"}});
  Mesh(kCells).draw();
  EXPECT_GE(std::ranges::count(greens(), 255), kSize * kSize - 1);
}

}  // namespace
}  // namespace harness
