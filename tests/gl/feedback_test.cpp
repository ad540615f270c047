// Selection and feedback (21), and the states that drop a drawing call whole.
#include "harness.h"

namespace harness {
namespace {

using Feedback = GlTest;

void all_three_calls() {
  solid_glyph(8);
  solid_image(kWhite);
  glCopyPixels(0, 0, 8, 8, GL_COLOR);
}

template <class Calls>
std::vector<GLuint> hits_of(Calls calls) {
  std::vector<GLuint> records(32);
  glSelectBuffer(static_cast<GLsizei>(records.size()), records.data());
  glRenderMode(GL_SELECT);
  glInitNames();
  glPushName(7);
  calls();
  records.resize(size_t{4} * glRenderMode(GL_RENDER));
  return records;
}

TEST_F(Feedback, ValidPositionsHitAndImagesDoNot) {
  EXPECT_THAT(hits_of([] { glRasterPos2f(2, 0); }), testing::IsEmpty());
  EXPECT_THAT(hits_of([] { glRasterPos3f(0, 0, -1); }), testing::ElementsAre(1, 0, 0, 7));
  EXPECT_THAT(hits_of([] { glWindowPos2i(-500, 0); }), testing::SizeIs(4));
  glWindowPos2i(0, 0);
  EXPECT_THAT(hits_of(all_three_calls), testing::IsEmpty());
  EXPECT_EQ(position()[0], 8);
  EXPECT_EQ(lit_box(), Box{});

  use_program({{GL_VERTEX_SHADER, "void main() { gl_Position = vec4(0, 0, 0, 1); }"}});
  EXPECT_THAT(hits_of([] { glRasterPos2f(2, 0); }), testing::SizeIs(4));
}

TEST_F(Feedback, EachCallEmitsItsTokenInOrder) {
  std::vector<float> values(32);
  glFeedbackBuffer(static_cast<GLsizei>(values.size()), GL_2D, values.data());
  glRenderMode(GL_FEEDBACK);
  glRasterPos2f(2, 0);
  all_three_calls();
  glBegin(GL_POINTS);
  glVertex2f(0.5, 0);
  glEnd();
  glRasterPos2f(0, 0);
  all_three_calls();
  glCopyPixels(0, 0, 0, 0, GL_COLOR);
  values.resize(glRenderMode(GL_RENDER));
  EXPECT_THAT(values, testing::ElementsAre(GL_POINT_TOKEN, 48, 32, GL_BITMAP_TOKEN, 32, 32, GL_DRAW_PIXEL_TOKEN, 40, 32,
                                           GL_COPY_PIXEL_TOKEN, 40, 32, GL_COPY_PIXEL_TOKEN, 40, 32));
  EXPECT_EQ(lit_box(), Box{});
}

TEST_F(Feedback, RasterizerDiscardDropsAllThree) {
  glEnable(GL_RASTERIZER_DISCARD);
  all_three_calls();
  EXPECT_EQ(lit_box(), Box{});
  EXPECT_EQ(position()[0], 0);
}

TEST_F(Feedback, AFailedConditionDropsAllThreeButNotThePosition) {
  GLuint query = 0;
  glGenQueries(1, &query);
  glBeginQuery(GL_SAMPLES_PASSED, query);
  glEndQuery(GL_SAMPLES_PASSED);
  glBeginConditionalRender(query, GL_QUERY_WAIT);
  glRasterPos2f(0, 0);
  all_three_calls();
  const GLubyte stencil = 5;
  glDrawPixels(1, 1, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, &stencil);
  glEndConditionalRender();
  EXPECT_EQ(lit_box(), Box{});
  EXPECT_EQ(stencil_at(32, 32), 0);
  EXPECT_EQ(position()[0], 32);

  glBeginConditionalRender(query, GL_QUERY_WAIT_INVERTED);
  solid_glyph();
  glEndConditionalRender();
  EXPECT_EQ(lit_box(), (Box{32, 32, 40, 40}));
}

}  // namespace
}  // namespace harness
