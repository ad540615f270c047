// Points, lines and polygons where stock Mesa goes wrong. docs/developers/conformance.md has a row for each.
#include <sys/mman.h>

#include "harness.h"

namespace harness {
namespace {

using Geometry = GlTest;
using Corners = std::vector<std::array<float, 2>>;

const Corners kOverTheWindow{{-1, -1}, {4, -1}, {-1, 4}};

std::vector<GLubyte> reds() { return read<GLubyte>(GL_RED, GL_UNSIGNED_BYTE); }

void draw(GLenum mode, const Corners& corners) {
  glBegin(mode);
  for (const auto& corner : corners) glVertex2fv(corner.data());
  glEnd();
}

std::vector<GLubyte> picture_of(GLenum mode, const Corners& corners) {
  clear();
  draw(mode, corners);
  return reds();
}

void use_positions(const Corners& corners) {
  glEnableClientState(GL_VERTEX_ARRAY);
  glVertexPointer(2, GL_FLOAT, 0, corners.data());
}

TEST_F(Geometry, GenericArray0IsThePositionWithoutAShader) {
  glEnableVertexAttribArray(0);
  glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, kOverTheWindow.data());
  glDrawArrays(GL_TRIANGLES, 0, 3);
  EXPECT_EQ(lit_box(), (Box{0, 0, kSize, kSize}));
  clear();
  glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_BYTE, std::array<GLubyte, 3>{2, 0, 1}.data());
  EXPECT_EQ(lit_box(), (Box{0, 0, kSize, kSize}));
}

TEST_F(Geometry, EachPolygonHasOnePrimitiveId) {
  use_fragment_shader("", "gl_FragColor = vec4(gl_PrimitiveID == 0, gl_PrimitiveID == 1, 0, 1);");
  const Corners pentagons{{0, 0}, {30, 0}, {30, 30}, {15, 40}, {0, 30}, {32, 0}, {62, 0}, {62, 30}, {47, 40}, {32, 30}};
  constexpr std::array<GLubyte, 11> kIndices{0, 1, 2, 3, 4, 255, 5, 6, 7, 8, 9};
  project_pixels(kSize, kSize);
  use_positions(pentagons);
  glEnable(GL_PRIMITIVE_RESTART_FIXED_INDEX);
  glDrawElements(GL_POLYGON, kIndices.size(), GL_UNSIGNED_BYTE, kIndices.data());
  EXPECT_THAT((std::array{pixel(28, 2), pixel(2, 28), pixel(60, 2), pixel(34, 28)}),
              testing::ElementsAre(kRed, kRed, kGreen, kGreen));
}

TEST_F(Geometry, AMultiDrawGoesOnAfterEmptyParts) {
  use_positions(kOverTheWindow);
  glMultiDrawArrays(GL_TRIANGLES, std::array{0, 0, 0}.data(), std::array{0, 0, 3}.data(), 3);
  EXPECT_EQ(lit_box(), (Box{0, 0, kSize, kSize}));
}

TEST_F(Geometry, AdjacentVerticesAreIgnored) {
  const Corners all{{-0.9F, 0.1F}, {-0.5F, -0.7F}, {0.2F, -0.8F}, {0.8F, 0}, {0.4F, 0.9F}, {-0.3F, 0.6F}};
  const Corners line{all[1], all[2]};
  const Corners triangle{all[0], all[2], all[4]};
  EXPECT_EQ(picture_of(GL_LINES_ADJACENCY, all), picture_of(GL_LINES, line));
  EXPECT_EQ(picture_of(GL_LINE_STRIP_ADJACENCY, all), picture_of(GL_LINE_STRIP, {all.begin() + 1, all.end() - 1}));
  EXPECT_EQ(picture_of(GL_TRIANGLES_ADJACENCY, all), picture_of(GL_TRIANGLES, triangle));
  EXPECT_EQ(picture_of(GL_TRIANGLE_STRIP_ADJACENCY, all), picture_of(GL_TRIANGLES, triangle));
}

TEST_F(Geometry, AThirdTriangleWithoutAreaSparesTheOthers) {
  Corners corners{{-0.9F, -0.9F}, {0, -0.8F}, {-0.5F, 0}, {0.1F, 0.1F}, {0.9F, 0.2F}, {0.5F, 0.9F}};
  const auto wanted = picture_of(GL_TRIANGLES, corners);
  corners.resize(9);
  EXPECT_TRUE(picture_of(GL_TRIANGLES, corners) == wanted);
}

// Mesa splits a primitive at each attribute that is new to it.
TEST_F(Geometry, ALineLoopKeepsItsCornersAcrossNewAttributes) {
  const Corners corners{{-0.8F, -0.8F}, {0, -0.6F}, {0.8F, -0.8F}, {0.6F, 0}, {0.8F, 0.8F}, {-0.8F, 0.7F}};
  glBegin(GL_LINE_LOOP);
  for (size_t i = 0; i < corners.size(); ++i) {
    if (i == 3) glNormal3f(0, 1, 0);
    if (i == 5) glTexCoord2f(1, 1);
    glVertex2fv(corners[i].data());
  }
  glEnd();
  const auto seen = reds();
  EXPECT_EQ(seen, picture_of(GL_LINE_LOOP, corners));
}

TEST_F(Geometry, AHalfRoundsALineWidthUp) {
  project_pixels(kSize, kSize);
  for (int width = 2; width <= 6; ++width) {
    glLineWidth(static_cast<float>(width) - 0.5F);
    // Few lines and many take different ways.
    for (const int count : {1, 40}) {
      Corners ends;
      for (int i = 0; i < count; ++i) ends.insert(ends.end(), {{10, 30.3F}, {50, 30.3F}});
      EXPECT_EQ(std::ranges::count(picture_of(GL_LINES, ends), 255), 40 * width);
    }
  }
}

TEST_F(Geometry, AWidePointIsClippedByItsCentreWithoutDepthToo) {
  make_framebuffer({.depth_stencil = GL_NONE});
  glPointSize(30);
  draw(GL_POINTS, {{0, -1.2F}});
  EXPECT_EQ(lit_box(), Box{});
}

TEST_F(Geometry, AQueryThatIsBegunAgainStartsAtZero) {
  constexpr int kLarge = 500;
  make_framebuffer({.width = kLarge, .height = kLarge});
  project_pixels(kLarge, kLarge);
  GLuint query = 0;
  glGenQueries(1, &query);
  for (int round = 0; round < 10; ++round) {
    glBeginQuery(GL_SAMPLES_PASSED, query);
    for (int layer = 0; layer < 10; ++layer) glRecti(0, 0, kLarge, kLarge);
    glEndQuery(GL_SAMPLES_PASSED);
    glFlush();
    glBeginQuery(GL_SAMPLES_PASSED, query);
    glRecti(0, 0, 7, 3);
    glEndQuery(GL_SAMPLES_PASSED);
    GLuint samples = 0;
    glGetQueryObjectuiv(query, GL_QUERY_RESULT, &samples);
    EXPECT_EQ(samples, 21);
  }
}

TEST_F(Geometry, AQuerysResultSaturatesInABuffer) {
  GLuint query = 0;
  glGenQueries(1, &query);
  // Nanoseconds since the machine started.
  glQueryCounter(query, GL_TIMESTAMP);
  GLuint stored = 0;
  make_buffer(GL_QUERY_BUFFER, &stored, sizeof stored);
  glGetQueryObjectuiv(query, GL_QUERY_RESULT, nullptr);
  glGetBufferSubData(GL_QUERY_BUFFER, 0, sizeof stored, &stored);
  EXPECT_EQ(stored, UINT32_MAX);
}

TEST_F(Geometry, ARenderbufferPastTheLimitsGetsItsError) {
  GLuint buffer = 0;
  glGenRenderbuffers(1, &buffer);
  glBindRenderbuffer(GL_RENDERBUFFER, buffer);
  const auto error_of = [](int samples, GLenum format, int width, int height) {
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, format, width, height);
    return glGetError();
  };
  EXPECT_EQ(error_of(4, GL_RGBA8, 16384, 1), GL_NO_ERROR);
  EXPECT_EQ(error_of(0, GL_RGBA8, 16385, 1), GL_INVALID_VALUE);
  EXPECT_EQ(error_of(8, GL_RGBA8, 1, 1), GL_INVALID_OPERATION);
  EXPECT_EQ(error_of(0, GL_RGBA32F, 16384, 8200), GL_OUT_OF_MEMORY);
  EXPECT_EQ(error_of(4, GL_RGBA8, 16384, 8200), GL_OUT_OF_MEMORY);
}

TEST_F(Geometry, EachCornerOfAClippedFlatPolygonFeedsBackItsColour) {
  struct Vertex {
    std::array<float, 3> position;
    Floats color;
  };
  struct Triangle {
    std::array<float, 2> token_and_count;
    std::array<Vertex, 3> corners;
  };
  std::array<Triangle, 8> triangles{};
  glFeedbackBuffer(sizeof triangles / sizeof(float), GL_3D_COLOR, triangles[0].token_and_count.data());
  glShadeModel(GL_FLAT);
  glRenderMode(GL_FEEDBACK);
  glBegin(GL_TRIANGLES);
  glColor3f(1, 0, 0);
  glVertex2f(-3, 0);
  glVertex2f(0, -0.5F);
  glColor3f(0, 0.5F, 1);
  glVertex2f(0, 3);
  glEnd();
  const size_t count = glRenderMode(GL_RENDER) * sizeof(float) / sizeof(Triangle);
  EXPECT_GT(count, 1);
  for (const Triangle& triangle : std::span(triangles).first(count)) {
    for (const Vertex& corner : triangle.corners) EXPECT_THAT(corner.color, near({0, 0.5F, 1, 1}));
  }
}

TEST_F(Geometry, PickingReadsOnlyTheArraysThatDrawingReads) {
  use_program({{GL_VERTEX_SHADER, "void main() { gl_TexCoord[0].xyz = gl_Normal; gl_Position = gl_Vertex; }"},
               {GL_FRAGMENT_SHADER, "void main() { gl_FragColor = vec4(1); }"}});
  use_positions(kOverTheWindow);
  void* unreadable = mmap(nullptr, 1, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  glEnableClientState(GL_NORMAL_ARRAY);
  glNormalPointer(GL_FLOAT, 0, unreadable);
  std::array<GLuint, 4> record{};
  glSelectBuffer(record.size(), record.data());
  glRenderMode(GL_SELECT);
  glPushName(3);
  glDrawArrays(GL_TRIANGLES, 0, 3);
  EXPECT_EQ(glRenderMode(GL_RENDER), 1);
  munmap(unreadable, 1);
}

TEST_F(Geometry, ADoubleAttributeLeavesEdgeFlagsAlone) {
  const Corners corners{{-0.5F, -0.5F}, {0.5F, -0.5F}, {0, 0.5F}};
  const std::array<GLboolean, 3> flags{GL_FALSE, GL_TRUE, GL_TRUE};
  use_positions(corners);
  glEnableClientState(GL_EDGE_FLAG_ARRAY);
  glEdgeFlagPointer(0, flags.data());
  glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
  glDrawArrays(GL_TRIANGLES, 0, 3);
  const auto wanted = reds();
  glVertexAttribL4d(2, 1, 1, 1, 1);
  glVertexAttrib1f(3, 0.5F);
  // Geometry needs all of the attribute, its first half or none of it. The raster state always needs all.
  for (const std::string red : {"exact.w", "exact.x", "1"}) {
    use_program(
        {{GL_VERTEX_SHADER,
          "#version 410 compatibility\n layout(location = 2) in dvec4 exact; layout(location = 3) in float part;"
          "void main() { gl_TexCoord[0] = vec4(exact); gl_Position = gl_Vertex;"
          "gl_FrontColor = vec4(2 * part * " +
              red + "); }"},
         {GL_FRAGMENT_SHADER, "void main() { gl_FragColor = gl_Color; }"}});
    clear();
    glDrawArrays(GL_TRIANGLES, 0, 3);
    EXPECT_TRUE(reds() == wanted) << red;
    glRasterPos2i(0, 0);
    EXPECT_THAT(raster_texcoord(0), near({1, 1, 1, 1}));
    EXPECT_THAT(raster_color(), near({1, 1, 1, 1}));
  }
}

TEST_F(Geometry, ARectangleIsTheSameWithAndWithoutDepth) {
  const GLuint program = use_program({{GL_FRAGMENT_SHADER,
                                       "#version 130\n uniform float dim; uniform vec3 tints[2]; out vec4 color; void "
                                       "main() { color = vec4(tints[1], dim); }"}});
  glUniform1f(glGetUniformLocation(program, "dim"), 0.05F);
  glUniform3f(glGetUniformLocation(program, "tints[1]"), 0.04F, 0.01F, 0.025F);
  glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
  glEnable(GL_BLEND);
  const auto washed = [](GLenum depth) {
    make_framebuffer({.depth_stencil = depth});
    GLuint texture = 0;
    glCreateTextures(GL_TEXTURE_2D, 1, &texture);
    glTextureStorage2D(texture, 1, GL_RGBA8, kSize, kSize);
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0);
    clear();
    for (int layer = 0; layer < 20; ++layer) glRectf(-1, -1, 1, 1);
    return pixel(20, 40);
  };
  const Rgb wanted = washed(GL_DEPTH_COMPONENT24);
  EXPECT_EQ(washed(GL_NONE), wanted);
}

}  // namespace
}  // namespace harness
