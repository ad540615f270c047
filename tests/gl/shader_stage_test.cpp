// What a fragment shader may do with raster fragments beyond colouring them: derivatives, early tests, or nothing.
#include "harness.h"

namespace harness {
namespace {

using ShaderStage = GlTest;

TEST_F(ShaderStage, AGlyphStoresItsDepthUnderAShaderWithoutItsColor) {
  glEnable(GL_DEPTH_TEST);
  for (const char* body : {"", "gl_FragData[1] = vec4(1);", "if (gl_Color.r < 0.5) discard;"}) {
    clear();
    use_fragment_shader("", body);
    glWindowPos3f(0, 0, 0.25);
    solid_glyph();
    EXPECT_NEAR(depth_at(3, 3), 0.25, 1e-6) << body;
  }
}

TEST_F(ShaderStage, EarlyTestsTakeADepthImagesDepths) {
  glEnable(GL_DEPTH_TEST);
  glClearDepth(0.5);
  const std::array depths{0.25F, 0.625F};
  for (const auto& [body, color] : {std::pair{"gl_FragColor = gl_Color;", kWhite},
                                    {"gl_FragColor = gl_Color; gl_FragDepth = 0;", kWhite},
                                    {"discard;", kBlack}}) {
    clear();
    use_fragment_shader("layout(early_fragment_tests) in;", body);
    glWindowPos3f(0, 0, 0.75);
    glDrawPixels(2, 1, GL_DEPTH_COMPONENT, GL_FLOAT, depths.data());
    EXPECT_NEAR(depth_at(0, 0), 0.25, 1e-6) << body;
    EXPECT_NEAR(depth_at(1, 0), 0.5, 1e-6) << body;
    EXPECT_EQ(pixel(0, 0), color) << body;
    EXPECT_EQ(pixel(1, 0), kBlack) << body;
  }
}

// The pixels of the scissor box where the slope of a ramp, which starts at (x, y), is not that of the ramp.
int wrong_slopes(int x, int y, int side, const Box& box) {
  std::vector<Floats> ramp;
  for (int row = 0; row < side; ++row) {
    for (int column = 0; column < side; ++column)
      ramp.push_back({static_cast<float>(column) / 256, static_cast<float>(row) / 256, 0, 1});
  }
  clear();
  glScissor(box[0], box[1], box[2] - box[0], box[3] - box[1]);
  glEnable(GL_SCISSOR_TEST);
  glWindowPos2i(x, y);
  glDrawPixels(side, side, GL_RGBA, GL_FLOAT, ramp.data());
  glDisable(GL_SCISSOR_TEST);
  const auto seen = read<uint32_t>(GL_RGBA, GL_UNSIGNED_BYTE, box[2], box[3]);
  int wrong = 0;
  for (int row = box[1]; row < box[3]; ++row) {
    for (int column = box[0]; column < box[2]; ++column) wrong += (seen[row * box[2] + column] & 0xffff) != 0x3333;
  }
  return wrong;
}

TEST(ShaderDerivatives, AnImageHasNoSeams) {
  constexpr int kOddSide = 231;
  const GlWindow window(kOddSide, kOddSide);
  use_fragment_shader("", "gl_FragColor = vec4(fwidth(gl_Color.rg) * 256 * 0.2, 0, 1);");
  for (const GLuint framebuffer : {0U, make_framebuffer({.width = kOddSide, .height = kOddSide})}) {
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    // A letter, an image in pieces, and one that is too large for the queue.
    for (const int side : {12, 100, 220}) {
      for (const int start : {2, 3, 4, 5})
        EXPECT_EQ(wrong_slopes(start, 7 - start, side, {start + 1, 8 - start, side, side - 1}), 0) << side;
    }
    EXPECT_EQ(wrong_slopes(-5, -5, 250, {0, 0, kOddSide, kOddSide}), 0);
  }
}

}  // namespace
}  // namespace harness
