// Each of these gets its GL error or draws nothing. Piglit's time limit and the memory cap here bound them.
#include <sys/resource.h>

#include <climits>

#include "harness.h"
#include "support/guarded_bytes.h"

namespace harness {
namespace {

class BadInput : public GlTest {
 protected:
  void TearDown() override {
    GlTest::TearDown();
    EXPECT_LT(peak_megabytes() - peak_before_, 200);
  }

  static long peak_megabytes() {
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    return usage.ru_maxrss / 1024;
  }

  // Both calls, directly and from a list.
  void draw_every_way(int width, int height, const void* data) const {
    for (const bool listed : {false, true}) {
      if (listed) glNewList(1, GL_COMPILE);
      // First, as these floats are NaN, which is black and would hide the others.
      glDrawPixels(width, height, GL_RGBA, GL_FLOAT, data);
      glBitmap(width, height, 0, 0, 0, 0, static_cast<const GLubyte*>(data));
      glDrawPixels(width, height, GL_RGBA, GL_UNSIGNED_BYTE, data);
      glDrawPixels(width, height, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, data);
      if (listed) glEndList(), glCallList(1);
    }
  }

  GuardedBytes ones_{4096, 0xff};
  long peak_before_ = peak_megabytes();
};

TEST_F(BadInput, NegativeSizesAreErrors) {
  for (const auto& [width, height] : {std::pair{-1, 1}, {1, -1}, {INT_MIN, INT_MIN}}) {
    draw_every_way(width, height, ones_.data());
    EXPECT_EQ(glGetError(), GL_INVALID_VALUE);
    glBitmap(width, height, 0, 0, 5, 0, ones_.data());
    EXPECT_EQ(glGetError(), GL_INVALID_VALUE);
  }
  EXPECT_EQ(position()[0], 0);
  EXPECT_EQ(lit_box(), Box{});
}

TEST_F(BadInput, BadFormatsAndTypesAreErrors) {
  const auto error_of = [&](GLenum format, GLenum type) {
    glDrawPixels(1, 1, format, type, ones_.data());
    const GLenum error = glGetError();
    glNewList(1, GL_COMPILE);
    glDrawPixels(1, 1, format, type, ones_.data());
    glEndList();
    glCallList(1);
    EXPECT_EQ(glGetError(), error);
    return error;
  };
  EXPECT_EQ(error_of(GL_TEXTURE_2D, GL_UNSIGNED_BYTE), GL_INVALID_ENUM);
  EXPECT_EQ(error_of(GL_RGBA, GL_RGBA), GL_INVALID_ENUM);
  EXPECT_EQ(error_of(GL_RGBA, GL_BITMAP), GL_INVALID_ENUM);
  EXPECT_EQ(error_of(GL_RGBA, GL_UNSIGNED_SHORT_5_6_5), GL_INVALID_OPERATION);
  EXPECT_EQ(error_of(GL_RGBA_INTEGER, GL_UNSIGNED_BYTE), GL_INVALID_OPERATION);
  make_framebuffer({.depth_stencil = GL_NONE});
  EXPECT_EQ(error_of(GL_DEPTH_COMPONENT, GL_FLOAT), GL_INVALID_OPERATION);
  GLuint empty = 0;
  glGenFramebuffers(1, &empty);
  glBindFramebuffer(GL_FRAMEBUFFER, empty);
  EXPECT_EQ(error_of(GL_RGBA, GL_UNSIGNED_BYTE), GL_INVALID_FRAMEBUFFER_OPERATION);
  solid_glyph();
  EXPECT_EQ(glGetError(), GL_INVALID_FRAMEBUFFER_OPERATION);
}

TEST_F(BadInput, NoPairOfEnumsCrashes) {
  std::vector<GLenum> names;
  for (const GLenum first : {0x1400, 0x1900, 0x1a00, 0x8000, 0x8030, 0x80e0, 0x8220, 0x8360, 0x84f0, 0x85b0, 0x8750,
                             0x8c30, 0x8d60, 0x8d90, 0x8da0}) {
    for (GLenum name = first; name < first + 16; ++name) names.push_back(name);
  }
  int accepted = 0;
  for (const GLenum format : names) {
    for (const GLenum type : names) {
      glDrawPixels(2, 2, format, type, ones_.data());
      accepted += glGetError() == GL_NO_ERROR ? 1 : 0;
    }
  }
  EXPECT_GT(accepted, 140);
}

TEST_F(BadInput, EmptyAndNullImagesOnlyAdvance) {
  for (const auto& [width, height] : {std::pair{0, 0}, {0, INT_MAX}, {INT_MAX, 0}})
    draw_every_way(width, height, ones_.data() + 4096);
  for (const int size : {8, INT_MAX}) draw_every_way(size, size, nullptr);
  glNewList(1, GL_COMPILE_AND_EXECUTE);
  glBitmap(8, 8, 0, 0, 3, 0, nullptr);
  glEndList();
  glCallList(1);
  EXPECT_EQ(position()[0], 6);
  EXPECT_EQ(lit_box(), Box{});
}

TEST_F(BadInput, ImagesThatCannotBeInMemoryDrawNothing) {
  draw_every_way(INT_MAX, INT_MAX, ones_.data());
  draw_every_way(INT_MAX, 1000, ones_.data());
  for (const auto& [row_length, skip_rows, skip_pixels] :
       {std::array{INT_MAX, INT_MAX, INT_MAX}, {INT_MAX, 0, 0}, {1 << 20, INT_MAX, 0}}) {
    glPixelStorei(GL_UNPACK_ROW_LENGTH, row_length);
    glPixelStorei(GL_UNPACK_SKIP_ROWS, skip_rows);
    glPixelStorei(GL_UNPACK_SKIP_PIXELS, skip_pixels);
    draw_every_way(8, 4000, ones_.data());
  }
  EXPECT_EQ(lit_box(), Box{});
}

TEST_F(BadInput, WorkFollowsTheVisiblePixels) {
  // Only the pages that are read come to exist.
  constexpr size_t kSide = sizeof(size_t) > 4 ? 100'000 : 25'000;
  void* zeros = mmap(nullptr, kSide * kSide, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  ASSERT_NE(zeros, MAP_FAILED);
  for (const float zoom : {1.0F, 100.0F / kSide, 1e6F}) {
    fill_window(kWhite);
    glPixelZoom(zoom, zoom);
    glDrawPixels(kSide, kSide, GL_LUMINANCE, GL_UNSIGNED_BYTE, zeros);
    EXPECT_EQ(lit_box(), Box{});
  }
  munmap(zeros, kSide * kSide);

  glPixelZoom(1, 1);
  solid_image(kRed);
  glWindowPos2i(8, 0);
  glCopyPixels(0, 0, INT_MAX, INT_MAX, GL_COLOR);
  glCopyPixels(INT_MIN, INT_MIN, INT_MAX, INT_MAX, GL_COLOR);
  glCopyPixels(INT_MAX, INT_MAX, INT_MAX, INT_MAX, GL_DEPTH_STENCIL);
  EXPECT_EQ(lit_box(), (Box{0, 0, 16, 8}));
}

TEST_F(BadInput, WildCoordinatesDrawNothing) {
  for (const bool multisampled : {false, true}) {
    if (multisampled) make_framebuffer({.samples = 4});
    for (const float wild : {NAN, INFINITY, -INFINITY, 4294967296.0F, -4294967296.0F, 2147483648.0F, 1e30F, -3e38F}) {
      for (const auto& [x, y] : {std::pair{wild, 0.0F}, {0.0F, wild}}) {
        glWindowPos2f(x, y);
        draw_every_way(8, 8, ones_.data());
        if (!multisampled) glCopyPixels(0, 0, 8, 8, GL_COLOR);
        glWindowPos2i(0, 0);
        glBitmap(8, 8, x, y, x, y, ones_.data());
        solid_glyph();
      }
    }
    glWindowPos2i(0, 0);
    for (const float zoom : {NAN, INFINITY, -INFINITY, 0.0F, 1e-40F, -1e30F}) {
      glPixelZoom(zoom, 1);
      solid_image(kWhite);
      if (!multisampled) glCopyPixels(0, 0, 8, 8, GL_COLOR);
    }
    glPixelZoom(1, 1);
    if (multisampled) resolve_samples();
    EXPECT_EQ(lit_box(), Box{});
  }
}

TEST_F(BadInput, WildColorsDepthsAndScissorsAreHarmless) {
  glEnable(GL_DEPTH_TEST);
  glDepthFunc(GL_ALWAYS);
  glEnable(GL_SCISSOR_TEST);
  glScissor(4, 0, INT_MAX, INT_MAX);
  glColor4f(INFINITY, NAN, -INFINITY, NAN);
  glWindowPos3f(0, 0, NAN);
  solid_glyph();
  EXPECT_EQ(pixel(4, 0), kRed);
  glPixelZoom(3e38F, 3e38F);
  solid_image(kGreen);
  EXPECT_EQ(lit_box(), (Box{4, 0, kSize, kSize}));
}

TEST_F(BadInput, PixelBuffersThatAreTooSmallMisalignedOrMapped) {
  const auto errors_of = [](int height, uintptr_t offset) {
    const auto* pointer = reinterpret_cast<const GLubyte*>(offset);  // NOLINT(performance-no-int-to-ptr)
    glDrawPixels(2, height, GL_RED, GL_UNSIGNED_SHORT, pointer);
    const GLenum image = glGetError();
    glNewList(1, GL_COMPILE);
    glBitmap(25, height, 0, 0, 0, 0, pointer);
    glEndList();
    const GLenum listed = glGetError();
    glBitmap(25, height, 0, 0, 0, 0, pointer);
    return std::array{image, listed, glGetError()};
  };
  make_buffer(GL_PIXEL_UNPACK_BUFFER, ones_.data(), 7);
  EXPECT_THAT(errors_of(2, 0), testing::Each(GL_INVALID_OPERATION));
  EXPECT_THAT(errors_of(INT_MAX, 0), testing::Each(GL_INVALID_OPERATION));
  EXPECT_THAT(errors_of(1, UINTPTR_MAX - 1), testing::Each(GL_INVALID_OPERATION));
  glMapBuffer(GL_PIXEL_UNPACK_BUFFER, GL_READ_ONLY);
  EXPECT_THAT(errors_of(1, 0), testing::Each(GL_INVALID_OPERATION));
  glUnmapBuffer(GL_PIXEL_UNPACK_BUFFER);
  EXPECT_EQ(lit_box(), Box{});
  EXPECT_THAT(errors_of(1, 3), testing::ElementsAre(GL_INVALID_OPERATION, GL_NO_ERROR, GL_NO_ERROR));
  EXPECT_EQ(lit_box(), (Box{0, 0, 25, 1}));
}

TEST_F(BadInput, NothingIsReadPastTheLastPixel) {
  struct Layout {
    GLenum format;
    GLenum type;
    int bits;
  };
  glPixelStorei(GL_UNPACK_ALIGNMENT, 8);
  for (const Layout layout : {Layout{GL_NONE, GL_BITMAP, 1},
                              {GL_COLOR_INDEX, GL_BITMAP, 1},
                              {GL_STENCIL_INDEX, GL_BITMAP, 1},
                              {GL_LUMINANCE, GL_UNSIGNED_BYTE, 8},
                              {GL_LUMINANCE_ALPHA, GL_UNSIGNED_BYTE, 16},
                              {GL_RGB, GL_UNSIGNED_BYTE, 24},
                              {GL_BGRA, GL_UNSIGNED_BYTE, 32},
                              {GL_RGB, GL_UNSIGNED_SHORT, 48},
                              {GL_RGB, GL_UNSIGNED_SHORT_5_6_5, 16},
                              {GL_DEPTH_COMPONENT, GL_UNSIGNED_SHORT, 16},
                              {GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, 32}}) {
    for (int width = 1; width <= 40; ++width) {
      const int skip = width % 3 == 0 ? 5 : 0;
      glPixelStorei(GL_UNPACK_SKIP_PIXELS, skip);
      glPixelStorei(GL_UNPACK_SWAP_BYTES, width % 4 == 0 ? 1 : 0);
      glPixelStorei(GL_UNPACK_LSB_FIRST, width % 5 == 0 ? 1 : 0);
      glPixelZoom(width % 7 == 0 ? -1.5F : 1, 1);
      const GuardedBytes image((width * layout.bits + 63) / 64 * 8 + ((skip + width) * layout.bits + 7) / 8, 0xff);
      glWindowPos2i(20, 0);
      glNewList(1, GL_COMPILE_AND_EXECUTE);
      layout.format == GL_NONE ? glBitmap(width, 2, 0, 0, 0, 0, image.data())
                               : glDrawPixels(width, 2, layout.format, layout.type, image.data());
      glEndList();
      if (layout.format == GL_NONE) glBitmap(width, 2, 0, 0, 0, 0, image.data());
    }
  }
  EXPECT_EQ(pixel(59, 1), kWhite);
}

}  // namespace
}  // namespace harness
