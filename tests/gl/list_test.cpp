// A display list does what its calls would have done.
#include "harness.h"

namespace harness {
namespace {

using List = GlTest;

template <class Calls>
void compile(const Calls& calls) {
  glNewList(1, GL_COMPILE);
  calls();
  glEndList();
}

void dot(int x) { glVertex2f(static_cast<float>(x) + 0.5F, 0.5F); }

TEST_F(List, LeavesAColourThatFollowsTheLastVertex) {
  compile([] {
    glBegin(GL_POINTS);
    glColor3f(1, 0, 0);
    dot(0);
    glColor3f(0, 0, 1);
    glEnd();
  });
  glCallList(1);
  EXPECT_THAT(get(GL_CURRENT_COLOR), near({0, 0, 1, 1}));
}

TEST_F(List, AVertexHasTheCurrentColourUntilTheListSetsOne) {
  project_pixels(kSize, kSize);
  compile([] {
    glBegin(GL_LINE_STRIP);
    dot(0);
    dot(20);
    glColor3f(0, 0, 1);
    dot(40);
    glEnd();
  });
  glShadeModel(GL_SMOOTH);
  glColor3f(0, 1, 0);
  glCallList(1);
  EXPECT_EQ(pixel(10, 0), kGreen);
  EXPECT_THAT(pixel(30, 0), about(Rgb{0, 128, 128}));
}

TEST_F(List, SetsAShadeModelAgainAfterAPop) {
  compile([] {
    glPushAttrib(GL_LIGHTING_BIT);
    glShadeModel(GL_FLAT);
    glPopAttrib();
    glShadeModel(GL_FLAT);
  });
  glCallList(1);
  EXPECT_EQ(get(GL_SHADE_MODEL)[0], GL_FLAT);
}

// The checked build also finds what a deleted list leaves in memory.
TEST_F(List, DrawsEachOfSeveralFansUntilItIsDeleted) {
  project_pixels(kSize, kSize);
  compile([] {
    for (const int x : {0, 20}) {
      glBegin(GL_TRIANGLE_FAN);
      for (const auto& [right, up] : {std::pair(0, 0), {10, 0}, {10, 10}, {0, 10}}) glVertex2i(x + right, up);
      glEnd();
    }
  });
  glColor3f(0, 1, 0);
  glCallList(1);
  glDeleteLists(1, 1);
  glColor3f(0, 0, 1);
  glCallList(1);
  EXPECT_EQ(pixel(5, 5), kGreen);
  EXPECT_NE(pixel(15, 5), kGreen);
  EXPECT_EQ(pixel(25, 5), kGreen);
}

TEST_F(List, ANameIsNotGivenOutAgain) {
  const GLuint list = glGenLists(1);
  glDeleteLists(list, 1);
  EXPECT_NE(glGenLists(1), list);
  std::array<GLuint, 2> textures{};
  glGenTextures(1, textures.data());
  glDeleteTextures(1, textures.data());
  glGenTextures(1, &textures[1]);
  EXPECT_NE(textures[0], textures[1]);
}

}  // namespace
}  // namespace harness
