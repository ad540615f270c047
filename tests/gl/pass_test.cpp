// Quads that show a texture one to one, and are large enough to be drawn as passes without any debug flag.
#include "harness.h"

namespace harness {
namespace {

constexpr int kSide = 512;
using Words = std::vector<uint32_t>;

class Pass : public GlTest {
 protected:
  Pass() {
    make_framebuffer({.width = kSide, .height = kSide});
    for (size_t i = 0; i < texels_.size(); ++i) texels_[i] = i * 2654435761U;
    GLuint texture = 0;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, kSide, kSide, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels_.data());
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glEnable(GL_TEXTURE_2D);
  }

  static void draw(float shift_in_texels = 0) {
    glBegin(GL_QUADS);
    for (const auto& [x, y] : {std::pair(0.F, 0.F), {1, 0}, {1, 1}, {0, 1}}) {
      glTexCoord2f(x + shift_in_texels / kSide, y);
      glVertex2f(2 * x - 1, 2 * y - 1);
    }
    glEnd();
  }

  static Words picture() { return read<uint32_t>(GL_RGBA, GL_UNSIGNED_BYTE, kSide, kSide); }

  template <class Change>
  [[nodiscard]] Words texels_after(Change change) const {
    Words changed = texels_;
    std::ranges::transform(changed, changed.begin(), change);
    return changed;
  }

  Words texels_ = Words(size_t{kSide} * kSide);
};

TEST_F(Pass, CopiesEachTexel) {
  draw();
  EXPECT_TRUE(picture() == texels_);
}

TEST_F(Pass, FollowsAUniformThatChanges) {
  const GLuint program = use_fragment_shader(
      "uniform sampler2D image; uniform int mode;",
      "vec4 texel = texture(image, gl_TexCoord[0].st);"
      "gl_FragColor = mode == 0 ? texel : mode == 1 ? texel.bgra : mode == 2 ? 1 - texel : vec4(gl_FragCoord.x > 9);");
  const auto picture_in_mode = [&](int mode) {
    glUniform1i(glGetUniformLocation(program, "mode"), mode);
    draw();
    return picture();
  };
  const auto swapped = [](uint32_t word) { return (word & 0xff00ff00) | (word >> 16 & 0xff) | (word & 0xff) << 16; };
  EXPECT_TRUE(picture_in_mode(0) == texels_);
  EXPECT_TRUE(picture_in_mode(1) == texels_after(swapped));
  EXPECT_TRUE(picture_in_mode(2) == texels_after(std::bit_not()));
  const Words last = picture_in_mode(3);
  EXPECT_THAT((std::array{last[8], last[9]}), testing::ElementsAre(0, UINT32_MAX));
}

TEST_F(Pass, FiltersTexelsThatLieBesideThePixels) {
  draw();
  draw(0.5F);
  const auto red = [&](int x) { return static_cast<int>(texels_[x] & 0xff); };
  EXPECT_NEAR(pixel(7, 0)[0], (red(7) + red(8)) / 2.0, 1);
}

TEST_F(Pass, ShowsTheTexelsThatItsCallSaw) {
  draw();
  const Words zeros(texels_.size());
  glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, kSide, kSide, GL_RGBA, GL_UNSIGNED_BYTE, zeros.data());
  EXPECT_TRUE(picture() == texels_);
}

TEST_F(Pass, LeavesThePixelsOfDiscardedFragments) {
  glEnable(GL_ALPHA_TEST);
  glAlphaFunc(GL_GEQUAL, 128 / 255.0F);
  // A state that does more than store is drawn as a pass only after some millions of pixels.
  for (int i = 0; i < 12; ++i) clear(), draw();
  EXPECT_TRUE(picture() == texels_after([](uint32_t word) { return word >> 31 != 0 ? word : 0; }));
}

}  // namespace
}  // namespace harness
