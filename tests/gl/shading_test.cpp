// What llvmpipe's fragment function must get, and be spared, when it draws a bitmap or an image.
#include "harness.h"

namespace harness {
namespace {

using Shading = GlTest;

TEST_F(Shading, ClearBitsMakeNoFragments) {
  const GLuint zero = 0;
  glBindBufferBase(GL_ATOMIC_COUNTER_BUFFER, 0, make_buffer(GL_ATOMIC_COUNTER_BUFFER, &zero, sizeof zero));
  use_program(
      {{GL_FRAGMENT_SHADER,
        "#version 420 compatibility\nlayout(early_fragment_tests) in; layout(binding = 0) uniform atomic_uint n;"
        "void main() { atomicCounterIncrement(n); gl_FragColor = gl_Color; }"}});
  glEnable(GL_DEPTH_TEST);
  const std::array<GLubyte, 8> bits{0xa0, 0, 0, 0, 0x01};
  glWindowPos3f(3, 3, 0.5);
  glBitmap(8, 2, 0, 0, 0, 0, bits.data());
  glMemoryBarrier(GL_ALL_BARRIER_BITS);
  GLuint fragments = 0;
  glGetBufferSubData(GL_ATOMIC_COUNTER_BUFFER, 0, sizeof fragments, &fragments);
  EXPECT_EQ(fragments, 3);
  EXPECT_NEAR(depth_at(3, 3), 0.5, 1e-6);
  EXPECT_EQ(depth_at(4, 3), 1);
}

TEST_F(Shading, AShaderMayUseEverySampler) {
  red_green_texture();
  std::string sum;
  for (int unit = 0; unit < 32; ++unit) sum += "+ texture2D(t[" + std::to_string(unit) + "], vec2(0.75))";
  use_program({{GL_FRAGMENT_SHADER, "uniform sampler2D t[32]; void main() { gl_FragColor = gl_Color " + sum + "; }"}});
  glColor3f(0, 0, 1);
  glWindowPos2i(0, 0);
  solid_glyph(8);
  solid_image(kRed);
  EXPECT_EQ(pixel(0, 0), (Rgb{0, 255, 255}));
  EXPECT_EQ(pixel(8, 0), kYellow);
}

TEST_F(Shading, EachPixelHasItsOwnPlace) {
  use_program({{GL_FRAGMENT_SHADER, "void main() { gl_FragColor = vec4(floor(gl_FragCoord.xy) / 255.0, 0, 1); }"}});
  glWindowPos2i(13, 22);
  solid_glyph();
  EXPECT_EQ(pixel(13, 22), (Rgb{13, 22, 0}));
  EXPECT_EQ(pixel(20, 29), (Rgb{20, 29, 0}));
}

TEST_F(Shading, AShaderThatIsTheSameEverywhereMayDiscardAndChangeBetweenLabels) {
  use_program({{GL_FRAGMENT_SHADER, "uniform vec4 u; void main() { if (u.a < 0.5) discard; gl_FragColor = u; }"}});
  glEnable(GL_DEPTH_TEST);
  glWindowPos3f(0, 0, 0.25);
  for (const Floats& color : {Floats{1, 0, 0, 1}, {0, 1, 0, 0}, {0, 0, 1, 1}}) {
    glUniform4fv(0, 1, color.data());
    solid_glyph(8);
  }
  EXPECT_THAT((std::array{pixel(0, 0), pixel(8, 0), pixel(16, 0)}), testing::ElementsAre(kRed, kBlack, kBlue));
  EXPECT_EQ(depth_at(8, 0), 1);
  EXPECT_NEAR(depth_at(16, 0), 0.25, 1e-6);
}

TEST_F(Shading, ALabelFadesLikeAPointAtItsPosition) {
  glMatrixMode(GL_PROJECTION);
  glOrtho(-100, 100, -100, 100, 0, 10);
  glEnable(GL_FOG);
  glFogi(GL_FOG_MODE, GL_LINEAR);
  glFogf(GL_FOG_END, 10);
  glRasterPos3f(30, 40, -5);
  EXPECT_NEAR(raster_distance(), std::sqrt(2525.0), 1e-3);
  const Floats at = position();
  for (const bool is_general : {false, true}) {
    clear();
    set_enabled(GL_COLOR_SUM, is_general);
    solid_glyph();
    EXPECT_THAT(pixel(at[0] + 1, at[1] + 1), about(Rgb{128, 128, 128}));
  }
}

// The second framebuffer has a depth buffer, and the first has none.
TEST_F(Shading, GeometryAfterALabelThatStartedTheScene) {
  make_framebuffer({.depth_stencil = GL_NONE});
  fill_window(kBlue);
  glFinish();
  const GLuint deep = make_framebuffer({.color = GL_RGBA16F});
  make_framebuffer({.depth_stencil = GL_NONE});
  fill_window(kBlue);
  glBindFramebuffer(GL_FRAMEBUFFER, deep);
  glWindowPos2i(0, 0);
  solid_glyph();
  glEnable(GL_DEPTH_TEST);
  fill_window(kGreen);
  EXPECT_EQ(pixel(30, 30), kGreen);
  EXPECT_NEAR(depth_at(30, 30), 0.5, 1e-6);
}

TEST_F(Shading, AnAttributeThatFeedsOnlyTheRasterState) {
  use_program({{GL_VERTEX_SHADER,
                "void main() { gl_TexCoord[1] = vec4(gl_Normal, 1); gl_FrontSecondaryColor = gl_Color.bgra;"
                "gl_FrontColor = gl_MultiTexCoord2; gl_Position = gl_Vertex; }"},
               {GL_FRAGMENT_SHADER, "void main() { gl_FragColor = gl_Color; }"}});
  glNormal3f(1, 2, 3);
  glMultiTexCoord4f(GL_TEXTURE2, 0, 1, 0, 1);
  for (int round = 0; round < 2; ++round) {
    fill_window(kRed);
    EXPECT_EQ(pixel(5, 5), kGreen);
    glRasterPos2i(0, 0);
    EXPECT_THAT(raster_texcoord(1), near({1, 2, 3, 1}));
    EXPECT_THAT(get(GL_CURRENT_RASTER_SECONDARY_COLOR), near({0, 0, 1, 1}));
  }
}

}  // namespace
}  // namespace harness
