#include "harness.h"

#include <cstdio>

namespace harness {

Box lit_box(int width, int height) {
  const auto pixels = read<uint32_t>(GL_RGBA, GL_UNSIGNED_BYTE, width, height);
  Box box{width, height, 0, 0};
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) {
      if ((pixels[y * width + x] & 0xffffff) == 0) continue;
      box = {std::min(box[0], x), std::min(box[1], y), std::max(box[2], x + 1), std::max(box[3], y + 1)};
    }
  }
  return box[2] == 0 ? Box{} : box;
}

void solid_glyph(float advance) {
  static const std::vector<GLubyte> kOnes(64, 0xff);
  glBitmap(8, 8, 0, 0, advance, 0, kOnes.data());
}

void solid_image(const Rgb& color) {
  const std::vector<uint32_t> pixels(64, color[0] | color[1] << 8 | color[2] << 16 | 0xff000000);
  glDrawPixels(8, 8, GL_RGBA, GL_UNSIGNED_BYTE, pixels.data());
}

void fill_window(const Rgb& color) {
  glColor3ub(color[0], color[1], color[2]);
  glRectf(-1, -1, 1, 1);
}

GLuint red_green_texture() {
  GLuint texture = 0;
  glGenTextures(1, &texture);
  glBindTexture(GL_TEXTURE_2D, texture);
  const std::array<uint32_t, 2> texels{0xff0000ff, 0xff00ff00};
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 2, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels.data());
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
  return texture;
}

GLuint make_buffer(GLenum target, const void* data, size_t size) {
  GLuint buffer = 0;
  glGenBuffers(1, &buffer);
  glBindBuffer(target, buffer);
  glBufferData(target, static_cast<GLsizeiptr>(size), data, GL_DYNAMIC_DRAW);
  return buffer;
}

void use_arb_program(GLenum target, const std::string& text) {
  glProgramStringARB(target, GL_PROGRAM_FORMAT_ASCII_ARB, static_cast<GLsizei>(text.size()), text.data());
  glEnable(target);
}

GLuint make_framebuffer(const FramebufferShape& shape) {
  GLuint framebuffer = 0;
  glGenFramebuffers(1, &framebuffer);
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
  const auto attach = [&](GLenum attachment, GLenum format) {
    GLuint buffer = 0;
    glGenRenderbuffers(1, &buffer);
    glBindRenderbuffer(GL_RENDERBUFFER, buffer);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, shape.samples, format, shape.width, shape.height);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, buffer);
  };
  attach(GL_COLOR_ATTACHMENT0, shape.color);
  if (shape.depth_stencil != GL_NONE) {
    const bool both = shape.depth_stencil == GL_DEPTH24_STENCIL8 || shape.depth_stencil == GL_DEPTH32F_STENCIL8;
    attach(both ? GL_DEPTH_STENCIL_ATTACHMENT : GL_DEPTH_ATTACHMENT, shape.depth_stencil);
  }
  if (glCheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE)
    throw std::runtime_error("incomplete framebuffer");
  glViewport(0, 0, shape.width, shape.height);
  clear();
  return framebuffer;
}

void resolve_samples(int width, int height) {
  const auto multisampled = static_cast<GLuint>(get(GL_DRAW_FRAMEBUFFER_BINDING)[0]);
  const GLuint resolved = make_framebuffer({.width = width, .height = height});
  glBindFramebuffer(GL_READ_FRAMEBUFFER, multisampled);
  glBlitFramebuffer(0, 0, width, height, 0, 0, width, height,
                    GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT, GL_NEAREST);
  glBindFramebuffer(GL_FRAMEBUFFER, resolved);
}

}  // namespace harness

int main(int argc, char** argv) {
  testing::InitGoogleTest(&argc, argv);
  const int failed = RUN_ALL_TESTS();
  if (GTEST_FLAG_GET(list_tests)) return failed;
  const char* result = testing::UnitTest::GetInstance()->successful_test_count() == 0 ? "skip" : "pass";
  std::printf("PIGLIT: {\"result\": \"%s\"}\n", failed ? "fail" : result);
  return failed;
}
