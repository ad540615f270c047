// Queued and batched work keeps its place among everything else. The profile runs each test on both paths.
#include <thread>

#include "harness.h"

namespace harness {
namespace {

using Order = GlTest;

// A framebuffer whose colour buffer is a texture.
GLuint draw_into_texture() {
  const GLuint texture = red_green_texture();
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, kSize, kSize, 0, GL_RGBA, GL_UNSIGNED_BYTE, nullptr);
  make_framebuffer();
  glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);
  clear();
  return texture;
}

uint32_t first_texel(GLuint texture) {
  uint32_t texel = 0;
  glGetTextureSubImage(texture, 0, 0, 0, 0, 1, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, sizeof texel, &texel);
  return texel & 0xffffff;
}

TEST_F(Order, AgainstEveryKindOfDrawing) {
  const std::array<float, 6> triangle{-1, -1, 3, -1, -1, 3};
  glVertexPointer(2, GL_FLOAT, 0, triangle.data());
  glEnableClientState(GL_VERTEX_ARRAY);
  glColor3f(0, 0, 1);
  glClearColor(0, 0, 1, 1);
  glNewList(1, GL_COMPILE);
  glRectf(-1, -1, 1, 1);
  glEndList();
  const GLuint blue = make_framebuffer();
  glBindFramebuffer(GL_FRAMEBUFFER, 0);
  const std::vector<std::function<void()>> ways{[] { glRectf(-1, -1, 1, 1); },
                                                [] { glDrawArrays(GL_TRIANGLES, 0, 3); },
                                                [] { glCallList(1); },
                                                clear,
                                                [] { glClearBufferfv(GL_COLOR, 0, Floats{0, 0, 1, 1}.data()); },
                                                [&] {
                                                  glBlitNamedFramebuffer(blue, 0, 0, 0, kSize, kSize, 0, 0, kSize,
                                                                         kSize, GL_COLOR_BUFFER_BIT, GL_NEAREST);
                                                }};
  for (size_t way = 0; way < ways.size(); ++way) {
    glColor3f(1, 1, 1);
    glWindowPos2i(0, 0);
    glColor3f(0, 0, 1);
    solid_glyph(8);
    ways[way]();
    solid_glyph();
    EXPECT_EQ(pixel(0, 0), kBlue) << way;
    EXPECT_EQ(pixel(8, 0), kWhite) << way;
  }
}

TEST_F(Order, AgainstReadsAndWritesOfTheTarget) {
  const GLuint texture = draw_into_texture();
  solid_image(kRed);
  EXPECT_EQ(first_texel(texture), 0x0000ff);

  const GLuint copy = red_green_texture();
  solid_image(kBlue);
  glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, 1, 1);
  EXPECT_EQ(first_texel(copy), 0xff0000);
  solid_image(kYellow);
  glCopyImageSubData(texture, GL_TEXTURE_2D, 0, 0, 0, 0, copy, GL_TEXTURE_2D, 0, 0, 0, 0, 1, 1, 1);
  EXPECT_EQ(first_texel(copy), 0x00ffff);

  const uint32_t green = 0xff00ff00;
  solid_glyph();
  glTextureSubImage2D(texture, 0, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &green);
  EXPECT_EQ(pixel(0, 0), kGreen);
  solid_glyph();
  glClearTexImage(texture, 0, GL_RGBA, GL_UNSIGNED_BYTE, &green);
  EXPECT_EQ(pixel(0, 0), kGreen);
}

TEST_F(Order, AReadSeesTheGlyphAfterEarlierReads) {
  for (int i = 0; i < 4; ++i) EXPECT_EQ(pixel(i, 0), kBlack);
  solid_glyph();
  EXPECT_EQ(pixel(0, 0), kWhite);
}

TEST_F(Order, TheCallerMayReuseOrDeleteItsData) {
  std::vector<uint32_t> pixels(64, 0xff0000ff);
  glDrawPixels(8, 8, GL_RGBA, GL_UNSIGNED_BYTE, pixels.data());
  std::ranges::fill(pixels, 0xff00ff00);

  glWindowPos2i(8, 0);
  const GLuint buffer = make_buffer(GL_PIXEL_UNPACK_BUFFER, pixels.data(), 4 * pixels.size());
  glDrawPixels(8, 8, GL_RGBA, GL_UNSIGNED_BYTE, nullptr);
  glClearBufferData(GL_PIXEL_UNPACK_BUFFER, GL_R8, GL_RED, GL_UNSIGNED_BYTE, nullptr);
  glDeleteBuffers(1, &buffer);

  glNewList(1, GL_COMPILE);
  solid_glyph();
  glEndList();
  glWindowPos2i(16, 0);
  glCallList(1);
  glDeleteLists(1, 1);
  EXPECT_THAT((std::array{pixel(7, 7), pixel(15, 7), pixel(23, 7)}), testing::ElementsAre(kRed, kGreen, kWhite));
}

TEST_F(Order, WorkStaysWithItsFramebuffer) {
  const GLuint texture = draw_into_texture();
  const auto framebuffer = static_cast<GLuint>(get(GL_FRAMEBUFFER_BINDING)[0]);
  solid_glyph();
  glDeleteFramebuffers(1, &framebuffer);
  EXPECT_EQ(lit_box(), Box{});
  EXPECT_EQ(first_texel(texture), 0xffffff);
}

TEST_F(Order, AFenceCoversTheGlyphForAnotherThread) {
  const GLuint texture = draw_into_texture();
  solid_glyph();
  GLsync fence = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
  uint32_t texel = 0;
  std::thread([&] {
    const GlWindow other(8, 8, usual_visual(), window_->context());
    glClientWaitSync(fence, 0, GL_TIMEOUT_IGNORED);
    texel = first_texel(texture);
  }).join();
  EXPECT_EQ(texel, 0xffffff);
}

TEST_F(Order, AContextSwitchLosesNothing) {
  solid_glyph(8);
  {
    const GlWindow other(kSize, kSize);
    clear();
    solid_image(kRed);
    window_->make_current();
    solid_glyph();
    other.make_current();
    EXPECT_EQ(pixel(0, 0), kRed);
    solid_glyph();
  }
  window_->make_current();
  EXPECT_EQ(lit_box(), (Box{0, 0, 16, 8}));
  EXPECT_EQ(pixel(0, 0), kWhite);
}

TEST_F(Order, MoreGlyphsThanAnyQueueOrBatchHolds) {
  glEnable(GL_COLOR_LOGIC_OP);
  glLogicOp(GL_XOR);
  for (int i = 0; i < 100'001; ++i) solid_glyph();
  EXPECT_EQ(pixel(0, 0), kWhite);
}

}  // namespace
}  // namespace harness
