#include "harness.h"

namespace harness {
namespace {

// --gtest_brief only counts them.
class SkipNamer : public testing::EmptyTestEventListener {
  void OnTestEnd(const testing::TestInfo& test) override {
    if (test.result()->Skipped()) std::printf("SKIPPED %s.%s\n", test.test_suite_name(), test.name());
  }
};

[[maybe_unused]] const bool kNamesSkips = (testing::UnitTest::GetInstance()->listeners().Append(new SkipNamer), true);

}  // namespace

GlTest::GlTest() {
  if (std::getenv("RASTERPOS_TEST_OSMESA")) {
    picture_ = std::make_unique<OsmesaPicture>(kSize, kSize);
  } else {
    window_ = std::make_unique<GlWindow>(kSize, kSize);
  }
  clear();
}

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

Mesh::Mesh(int cells_across, float z) {
  const auto place = [&](int cell) { return 2 * static_cast<float>(cell) / static_cast<float>(cells_across) - 1; };
  for (int y = 0; y <= cells_across; ++y) {
    for (int x = 0; x <= cells_across; ++x) {
      const auto first = static_cast<GLuint>(vertices_.size());
      const GLuint above = first + cells_across + 1;
      vertices_.push_back({place(x), place(y), z});
      if (x < cells_across && y < cells_across)
        indices_.insert(indices_.end(), {first, first + 1, above, above, first + 1, above + 1});
    }
  }
}

void Mesh::draw(int times) const {
  glPushMatrix();
  glLoadIdentity();
  glMatrixMode(GL_PROJECTION);
  glPushMatrix();
  glLoadIdentity();
  glEnableClientState(GL_VERTEX_ARRAY);
  glVertexPointer(3, GL_FLOAT, 0, vertices_.data());
  glDrawElementsInstanced(GL_TRIANGLES, static_cast<GLsizei>(indices_.size()), GL_UNSIGNED_INT, indices_.data(), times);
  glDisableClientState(GL_VERTEX_ARRAY);
  glPopMatrix();
  glMatrixMode(GL_MODELVIEW);
  glPopMatrix();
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

GLuint use_fragment_shader(const std::string& declarations, const std::string& body) {
  return use_program(
      {{GL_FRAGMENT_SHADER, "#version 430 compatibility\n" + declarations + "\nvoid main() { " + body + " }"}});
}

void use_arb_program(GLenum target, const std::string& text) {
  glProgramStringARB(target, GL_PROGRAM_FORMAT_ASCII_ARB, static_cast<GLsizei>(text.size()), text.data());
  glEnable(target);
}

}  // namespace harness
