// Memory stays within the caps of docs/limits.md however long a program runs.
#include <malloc.h>
#include <sys/resource.h>

#include <thread>

#include "harness.h"

namespace harness {
namespace {

// What the allocator has handed out. Unlike the resident size it does not depend on timing or on the kernel.
double megabytes_in_use() {
  const auto heap = mallinfo2();
  return static_cast<double>(heap.uordblks + heap.hblkhd) / (1 << 20);
}

class LongRun : public GlTest {
 protected:
  template <class Step>
  static double growth_over(int steps, Step step) {
    step(0);
    glFinish();
    const double before = megabytes_in_use();
    double most = before;
    for (int i = 0; i < steps; ++i) {
      step(i);
      if (i % (steps / 200 + 1) == 0) most = std::max(most, megabytes_in_use());
    }
    return most - before;
  }
};

TEST_F(LongRun, TenMillionGlyphsWithoutAFlush) {
  EXPECT_LT(growth_over(10'000'000, [](int) { solid_glyph(); }), 8);
  EXPECT_EQ(pixel(0, 0), kWhite);
}

TEST_F(LongRun, AMillionShadedGlyphsWithoutAFlush) {
  glEnable(GL_COLOR_SUM);
  EXPECT_LT(growth_over(1'000'000, [](int) { solid_glyph(); }), 8);
  EXPECT_EQ(pixel(0, 0), kWhite);
}

TEST_F(LongRun, AMillionNamesThatAreNeverUsedAgain) {
  EXPECT_LT(growth_over(1'000'000, [](int) { glDeleteLists(glGenLists(1), 1); }), 2);
}

void draw_colored_boxes(int count) {
  for (int i = 0; i < count; ++i) {
    glPushMatrix();
    glTranslatef(static_cast<float>(i % 50) / 60, 0, 0);
    glColor3ub(i, 255, 255);
    glRectf(-0.9F, -0.9F, -0.8F, -0.8F);
    glPopMatrix();
  }
}

TEST_F(LongRun, AMillionBoxesWithoutAFlush) {
  EXPECT_LT(growth_over(1000, [](int) { draw_colored_boxes(1000); }), 40);
  EXPECT_EQ(pixel(5, 5)[2], 255);
}

TEST_F(LongRun, TenMillionTrianglesInADrawAndInAFrame) {
  const Mesh mesh(700);
  const double before = megabytes_in_use();
  mesh.draw(10);
  for (int i = 0; i < 10; ++i) mesh.draw();
  // The cap with the most threads, and what the shaders take.
  EXPECT_LT(megabytes_in_use() - before, std::thread::hardware_concurrency() <= 4 ? 80 : 230);
  EXPECT_EQ(pixel(5, 5), kWhite);
}

// How far the threads lag decides how many scenes are open, so a later frame may need a few more blocks.
TEST_F(LongRun, FramesLikeTheLastGetNoMemoryFromTheKernel) {
  constexpr int kFrames = 100;
  const auto faults_over = [](int frames) {
    rusage before{};
    getrusage(RUSAGE_SELF, &before);
    for (int frame = 0; frame < frames; ++frame) {
      draw_colored_boxes(3000);
      glFinish();
    }
    rusage after{};
    getrusage(RUSAGE_SELF, &after);
    return after.ru_minflt - before.ru_minflt;
  };
  faults_over(40);
  EXPECT_LT(faults_over(kFrames) / kFrames, 20);
}

TEST_F(LongRun, TenThousandFragmentStates) {
  glEnable(GL_SCISSOR_TEST);
  glEnable(GL_ALPHA_TEST);
  glEnable(GL_COLOR_LOGIC_OP);
  const auto draw_in_state = [](int i) {
    glScissor(0, 0, 1 + i % 100, 1 + i / 100);
    glAlphaFunc(GL_GREATER, static_cast<float>(i % 7) / 8);
    glLogicOp(i % 2 == 0 ? GL_COPY : GL_OR);
    solid_glyph();
  };
  EXPECT_LT(growth_over(10'000, draw_in_state), 8);
  glEnable(GL_COLOR_SUM);
  EXPECT_LT(growth_over(10'000, draw_in_state), 8);
  EXPECT_EQ(pixel(0, 0), kWhite);
}

// Each state is another vertex program to compile, so the whole run is left to scripts/test --full.
TEST_F(LongRun, DistinctVertexPrograms) {
  const int count = std::getenv("RASTERPOS_TEST_PROGRAMS") ? std::stoi(std::getenv("RASTERPOS_TEST_PROGRAMS")) : 600;
  glEnable(GL_STENCIL_TEST);
  const auto position_in_state = [](int i) {
    for (int bit = 0; bit < 14; ++bit) {
      const GLenum coordinate = GL_TEXTURE_GEN_S + bit % 4;
      ((i + 1) >> bit & 1) != 0 ? glEnableIndexedEXT(coordinate, bit / 4) : glDisableIndexedEXT(coordinate, bit / 4);
    }
    // The cache is dropped between two labels that take the general path.
    solid_glyph();
    glRasterPos2f(0.5, 0);
    solid_glyph();
    ASSERT_EQ(raster_texcoord(0)[0], i % 2 == 0 ? 0.5 : 0);
  };
  // The cache is emptied at every 256th program or so, and then nothing but a leak is left.
  position_in_state(0);
  const double before = megabytes_in_use();
  double least_at_the_end = INFINITY;
  const auto step = [&](int i) {
    position_in_state(i);
    if (i >= count - 300) least_at_the_end = std::min(least_at_the_end, megabytes_in_use());
  };
  EXPECT_LT(growth_over(count, step), 64);
  EXPECT_LT(least_at_the_end - before, 8);
}

TEST_F(LongRun, AFurtherContextTakesLittleMemory) {
  constexpr int kContexts = 10;
  std::vector<std::unique_ptr<GlWindow>> windows;
  const auto open_and_draw = [&](int) {
    windows.push_back(std::make_unique<GlWindow>(kSize, kSize));
    fill_window(kWhite);
    glFinish();
  };
  EXPECT_LT(growth_over(kContexts, open_and_draw) / kContexts, 8);
  window_->make_current();
}

}  // namespace
}  // namespace harness
