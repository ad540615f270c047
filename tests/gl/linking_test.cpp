// A linked program serves raster calls with all its varyings, and geometry as Mesa's linker left it.
#include "harness.h"

namespace harness {
namespace {

using Linking = GlTest;

std::string glsl(const std::string& declarations, const std::string& body) {
  return "#version 440 compatibility\n" + declarations + "\nvoid main() { " + body + " }";
}

GLuint use_stages(const std::string& vertex, const std::string& fragment) {
  return use_program({{GL_VERTEX_SHADER, vertex}, {GL_FRAGMENT_SHADER, fragment}});
}

const std::string kGreenFragments = glsl("", "gl_FragColor = vec4(0, 1, 0, 1);");

TEST_F(Linking, OwnVaryingsReadAsZeroWhateverTheLinkerDoesWithThem) {
  // It would move the arithmetic to the vertex shader, fold the constant, and pass the uniform on.
  for (const std::string value : {"gl_Normal.z", "1", "u"}) {
    for (const std::string read : {"own", "interpolateAtCentroid(own)"}) {
      use_stages(glsl("out float own; uniform float u = 1;",
                      "own = " + value + "; gl_FrontColor = gl_Color; gl_Position = gl_Vertex;"),
                 glsl("in float own; uniform float k = 0.6;", "gl_FragColor = gl_Color * (0.4 + k * " + read + ");"));
      fill_window(kWhite);
      glWindowPos2i(0, 0);
      solid_glyph(8);
      solid_image(kRed);
      EXPECT_EQ(pixel(0, 0), (Rgb{102, 102, 102})) << value;
      EXPECT_EQ(pixel(8, 0), (Rgb{102, 0, 0})) << value;
      EXPECT_EQ(pixel(32, 32), kWhite) << value;
    }
  }
}

TEST_F(Linking, ASamplerOfAnUnreadOutputServesThePosition) {
  red_green_texture();
  use_stages(glsl("uniform sampler2D t;", "gl_FrontColor = texture(t, vec2(0.25)); gl_Position = gl_Vertex;"),
             glsl("uniform sampler2D s;", "gl_FragColor = texture(s, vec2(0.75));"));
  glRasterPos2i(0, 0);
  EXPECT_THAT(raster_color(), near({1, 0, 0, 1}));
}

TEST_F(Linking, ASamplerOfAnUnreadOutputClashesWithNoOther) {
  red_green_texture();
  const GLuint program =
      use_stages(glsl("uniform samplerCube sky;", "gl_FrontColor = texture(sky, gl_Normal); gl_Position = gl_Vertex;"),
                 glsl("uniform sampler2D skin;", "gl_FragColor = texture(skin, vec2(0.75));"));
  EXPECT_EQ(glGetUniformLocation(program, "sky"), -1);
  glUniform1i(glGetUniformLocation(program, "skin"), 0);
  fill_window(kWhite);
  EXPECT_EQ(pixel(9, 9), kGreen);
  EXPECT_TRUE(valid_at(0, 0));
}

TEST_F(Linking, TheUniformsOfUnreadOutputsCountAgainstNoLimit) {
  const auto beyond = [](GLenum limit) { return std::to_string(static_cast<int>(get(limit)[0]) + 1); };
  for (const auto& [uniform, value] :
       {std::pair{"uniform float u[" + beyond(GL_MAX_VERTEX_UNIFORM_COMPONENTS) + "];", "vec4(u[gl_VertexID])"},
        {"uniform int i; uniform sampler2D u[" + beyond(GL_MAX_VERTEX_TEXTURE_IMAGE_UNITS) + "];",
         "texture(u[i], vec2(0))"}}) {
    clear();
    use_stages(glsl(uniform, std::string("gl_Position = gl_Vertex; gl_FrontColor = ") + value + ";"), kGreenFragments);
    fill_window(kWhite);
    EXPECT_EQ(pixel(9, 9), kGreen);
  }
}

TEST_F(Linking, IndexedTextureCoordinatesPassTessellation) {
  const std::string block = "gl_PerVertex { vec4 gl_Position; vec4 gl_TexCoord[3]; }";
  use_program(
      {{GL_VERTEX_SHADER,
        glsl("out " + block + ";", "gl_TexCoord[1] = gl_TexCoord[2] = gl_MultiTexCoord0; gl_Position = gl_Vertex;")},
       {GL_TESS_EVALUATION_SHADER,
        glsl("layout(triangles) in; in " + block + " gl_in[]; uniform int unit = 1; out vec4 shade;",
             "shade = gl_in[0].gl_TexCoord[unit] * gl_in[0].gl_TexCoord[1] * gl_in[0].gl_TexCoord[2];"
             "gl_Position = vec4(4 * gl_TessCoord.xy - 1, 0, 1);")},
       {GL_FRAGMENT_SHADER, glsl("in vec4 shade;", "gl_FragColor = shade;")}});
  glTexCoord2f(0, 1);
  glBegin(GL_PATCHES);
  for (int i = 0; i < 3; ++i) glVertex2i(0, 0);
  glEnd();
  EXPECT_EQ(pixel(9, 9), kGreen);
  glRasterPos2i(0, 0);
  EXPECT_THAT(raster_texcoord(2), near({0, 1, 0, 1}));
}

// The unread outputs take attributes of their own, and lie before the outputs that geometry needs.
TEST_F(Linking, GeometryKeepsItsAttributesEdgeFlagsAndCapturedOutputs) {
  use_stages(glsl("layout(location = 1) in vec4 early; layout(location = 5) in vec4 late;"
                  "layout(xfb_offset = 0) out vec4 own;",
                  "gl_FrontColor = gl_Color; gl_TexCoord[0] = early; own = late; gl_Position = gl_Vertex;"),
             glsl("in vec4 own;", "gl_FragColor = own;"));
  glVertexAttrib4f(1, 1, 2, 3, 4);
  glVertexAttrib4f(5, 0, 1, 0, 1);
  glRasterPos2i(0, 0);
  EXPECT_THAT(raster_texcoord(0), near({1, 2, 3, 4}));

  std::array<Floats, 3> captured{};
  glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0,
                   make_buffer(GL_TRANSFORM_FEEDBACK_BUFFER, nullptr, sizeof captured));
  glBeginTransformFeedback(GL_TRIANGLES);
  glRectf(1, 1, 2, 2);
  glEndTransformFeedback();
  glGetBufferSubData(GL_TRANSFORM_FEEDBACK_BUFFER, 0, sizeof captured, captured.data());
  EXPECT_THAT(captured[2], near({0, 1, 0, 1}));

  glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
  glLineWidth(4);
  glBegin(GL_TRIANGLES);
  for (const auto& [x, y, is_edge] : {std::tuple{-0.5, -0.5, true}, {0.5, -0.5, false}, {-0.5, 0.5, false}}) {
    glEdgeFlag(is_edge ? GL_TRUE : GL_FALSE);
    glVertex2d(x, y);
  }
  glEnd();
  EXPECT_EQ(pixel(32, 16), kGreen);
  EXPECT_EQ(pixel(16, 32), kBlack);
}

TEST_F(Linking, AnUnreadAttributeOfTwoSlotsDisplacesNoOther) {
  use_stages(glsl("layout(location = 1) in dvec4 wide; layout(location = 5) in vec4 late; out vec4 own;",
                  "gl_TexCoord[0] = vec4(wide); own = late; gl_Position = gl_Vertex;"),
             glsl("in vec4 own;", "gl_FragColor = own;"));
  glVertexAttribL4d(1, 1, 2, 3, 4);
  glVertexAttrib4f(5, 0, 1, 0, 1);
  glRasterPos2i(0, 0);
  EXPECT_THAT(raster_texcoord(0), near({1, 2, 3, 4}));
  fill_window(kWhite);
  EXPECT_EQ(pixel(9, 9), kGreen);
}

TEST_F(Linking, FeedbackHasTheOutputsThatNoLaterStageReads) {
  use_stages(glsl("", "gl_FrontSecondaryColor = gl_Color; gl_TexCoord[0] = vec4(1, 2, 3, 4); gl_Position = gl_Vertex;"),
             glsl("", "gl_FragColor = gl_SecondaryColor;"));
  std::array<float, 13> values{};
  glFeedbackBuffer(values.size(), GL_4D_COLOR_TEXTURE, values.data());
  glRenderMode(GL_FEEDBACK);
  glBegin(GL_POINTS);
  glVertex2i(0, 0);
  glEnd();
  ASSERT_EQ(glRenderMode(GL_RENDER), values.size());
  EXPECT_THAT((Floats{values[9], values[10], values[11], values[12]}), near({1, 2, 3, 4}));
}

TEST_F(Linking, AProgramBinaryHasBothVersions) {
  const GLuint linked = use_stages(glsl("", "gl_Position = gl_Vertex; gl_TexCoord[1] = vec4(5);"), kGreenFragments);
  std::vector<char> binary(1 << 16);
  GLsizei size = 0;
  GLenum format = GL_NONE;
  glGetProgramBinary(linked, static_cast<GLsizei>(binary.size()), &size, &format, binary.data());
  const GLuint loaded = glCreateProgram();
  glProgramBinary(loaded, format, binary.data(), size);
  glUseProgram(loaded);
  glRasterPos2i(0, 0);
  EXPECT_THAT(raster_texcoord(1), near({5, 5, 5, 5}));
  fill_window(kWhite);
  EXPECT_EQ(pixel(9, 9), kGreen);
}

}  // namespace
}  // namespace harness
