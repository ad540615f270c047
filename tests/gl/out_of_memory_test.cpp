// Each of the module's allocations fails in turn. Only the checked build asks the function below.
#include "harness.h"

namespace {

// The allocations to allow before one is refused. Negative: all.
int allowed = -1;
bool refused = false;

}  // namespace

extern "C" [[gnu::visibility("default")]] bool rasterpos_test_refuses_allocation() {
  if (allowed < 0 || allowed-- > 0) return false;
  refused = true;
  return true;
}

namespace harness {
namespace {

// Each draws a white 8 by 8 square at the raster position, or says by GL_OUT_OF_MEMORY that it could not.
std::vector<std::function<void()>> white_squares() {
  const auto with = [](GLenum capability, auto draw) {
    return [=] {
      glEnable(capability);
      draw();
      glDisable(capability);
    };
  };
  const auto scissored = [](auto draw) {
    return [=] {
      glScissor(static_cast<int>(position()[0]), 0, 8, 8);
      glEnable(GL_SCISSOR_TEST);
      draw();
      glDisable(GL_SCISSOR_TEST);
      glPixelZoom(1, 1);
    };
  };
  const auto glyph = [] { solid_glyph(); };
  const auto floats = [] { glDrawPixels(8, 8, GL_RGBA, GL_FLOAT, std::vector<float>(256, 1).data()); };
  const auto again_by_vertex = [] {
    glRasterPos2f(position()[0], 0);
    solid_glyph();
  };
  return {
      glyph,
      floats,
      with(GL_COLOR_SUM, glyph),
      with(GL_COLOR_SUM, floats),
      [] { glDrawPixels(8, 8, GL_DEPTH_COMPONENT, GL_FLOAT, std::vector<float>(64).data()); },
      [] { glNewList(1, GL_COMPILE), solid_glyph(), glEndList(), glCallList(1); },
      [] {
        make_buffer(GL_PIXEL_UNPACK_BUFFER, std::vector<GLubyte>(32, 0xff).data(), 32);
        glBitmap(8, 8, 0, 0, 0, 0, nullptr);
        glBindBuffer(GL_PIXEL_UNPACK_BUFFER, 0);
      },
      [] { glCopyPixels(0, 16, 8, 8, GL_COLOR); },
      scissored([] { glPixelZoom(2, 2), glCopyPixels(0, 16, 8, 8, GL_COLOR); }),
      with(GL_TEXTURE_GEN_S, again_by_vertex),
      [=] {
        use_program({{GL_VERTEX_SHADER, "void main() { gl_Position = ftransform(); }"}});
        again_by_vertex();
        glUseProgram(0);
      },
  };
}

// These draw outside the row of squares, and are only to end in no other error.
void draw_large_and_overlapping() {
  glEnable(GL_DEPTH_TEST);
  glWindowPos2i(0, 32);
  glPixelZoom(100, 100);
  solid_image(kBlue);
  glCopyPixels(0, 32, 8, 8, GL_COLOR);
  glDrawPixels(1, 1, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, "");
  glPixelZoom(1, 1);
  glDisable(GL_DEPTH_TEST);
  EXPECT_THAT(glGetError(), testing::AnyOf(GL_NO_ERROR, GL_OUT_OF_MEMORY));
}

void draw_squares(bool may_fail) {
  const int pending = std::exchange(allowed, -1);
  clear();
  glWindowPos2i(0, 16);
  solid_glyph();
  allowed = pending;

  std::vector<bool> drawn;
  for (const auto& square : white_squares()) {
    glWindowPos2i(8 * static_cast<int>(drawn.size()), 0);
    square();
    const GLenum error = glGetError();
    EXPECT_TRUE(error == GL_NO_ERROR || (may_fail && error == GL_OUT_OF_MEMORY)) << drawn.size();
    drawn.push_back(error == GL_NO_ERROR);
  }
  draw_large_and_overlapping();
  for (size_t i = 0; i < drawn.size(); ++i) EXPECT_TRUE(!drawn[i] || pixel(8 * i + 7, 7) == kWhite) << i;
  EXPECT_EQ(pixel(0, 16), kWhite);
}

TEST(OutOfMemory, EachAllocationFailsInTurn) {
  constexpr int kSide = 600;
  int turn = 0;
  for (refused = true; refused && !HasFailure(); ++turn) {
    SCOPED_TRACE(turn);
    refused = false;
    allowed = turn;
    const GlWindow window(kSide, kSide);
    project_pixels(kSide, kSide);
    draw_squares(true);
    allowed = -1;
    draw_squares(false);
  }
  EXPECT_GT(turn, 30) << "this test needs the checked build";
}

TEST(OutOfMemory, ALargeDrawLosesNothing) {
  const Mesh mesh(320);
  int turn = 0;
  for (refused = true; refused && turn < 24 && !HasFailure(); ++turn) {
    refused = false;
    allowed = turn;
    const GlWindow window(kSize, kSize);
    clear();
    mesh.draw();
    allowed = -1;
    EXPECT_THAT(read<GLubyte>(GL_RED, GL_UNSIGNED_BYTE), testing::Each(255)) << turn;
    EXPECT_EQ(glGetError(), GL_NO_ERROR);
  }
  EXPECT_GT(turn, 8) << "this test needs the checked build";
}

}  // namespace
}  // namespace harness
