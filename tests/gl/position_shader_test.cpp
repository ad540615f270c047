// glRasterPos under GLSL shaders and ARB programs (14.7).
#include "harness.h"

namespace harness {
namespace {

using PositionShader = GlTest;

std::string glsl(const std::string& declarations, const std::string& body) {
  return "#version 450 compatibility\n" + declarations + "\nvoid main() { " + body + " }";
}

// The shader passes the position on, and `value` as texture coordinate 0.
GLuint use_value(const std::string& declarations, const std::string& value) {
  return use_program(
      {{GL_VERTEX_SHADER, glsl(declarations, "gl_Position = gl_Vertex; gl_TexCoord[0] = " + value + ";")}});
}

Floats value_now() {
  glRasterPos2f(0, 0);
  return raster_texcoord(0);
}

TEST_F(PositionShader, UniformsAndMatricesAsAtTheCall) {
  use_value("layout(location = 0) uniform vec4 u;", "gl_ModelViewMatrix * u");
  glUniform4f(0, 1, 2, 3, 1);
  EXPECT_THAT(value_now(), near({1, 2, 3, 1}));
  glUniform4f(0, 4, 5, 6, 1);
  EXPECT_THAT(value_now(), near({4, 5, 6, 1}));
  glScalef(2, 2, 2);
  EXPECT_THAT(value_now(), near({8, 10, 12, 1}));
}

TEST_F(PositionShader, BlocksAsAtTheCall) {
  use_value("layout(binding = 1) uniform A { vec4 a; }; layout(binding = 2) buffer B { vec4 b; };", "a + b");
  const Floats ones{1, 1, 1, 1};
  const Floats tens{10, 20, 30, 40};
  glBindBufferBase(GL_UNIFORM_BUFFER, 1, make_buffer(GL_UNIFORM_BUFFER, ones.data(), sizeof ones));
  glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 2, make_buffer(GL_SHADER_STORAGE_BUFFER, ones.data(), sizeof ones));
  EXPECT_THAT(value_now(), near({2, 2, 2, 2}));
  glBufferSubData(GL_UNIFORM_BUFFER, 0, sizeof tens, tens.data());
  EXPECT_THAT(value_now(), near({11, 21, 31, 41}));
  glBufferData(GL_SHADER_STORAGE_BUFFER, sizeof tens, tens.data(), GL_STATIC_DRAW);
  EXPECT_THAT(value_now(), near({20, 40, 60, 80}));
}

TEST_F(PositionShader, RunsExactlyOnce) {
  use_value("layout(binding = 0) uniform atomic_uint runs;", "vec4(atomicCounterIncrement(runs))");
  const GLuint zero = 0;
  glBindBufferBase(GL_ATOMIC_COUNTER_BUFFER, 0, make_buffer(GL_ATOMIC_COUNTER_BUFFER, &zero, sizeof zero));
  for (const float runs_before : {0.0F, 1.0F, 2.0F}) EXPECT_EQ(value_now()[0], runs_before);
}

TEST_F(PositionShader, TexturesAndImagesAsAtTheCall) {
  const GLuint texture = red_green_texture();
  use_value("uniform sampler2D t;", "textureLod(t, vec2(1.25, 0), 0)");
  EXPECT_THAT(value_now(), near({1, 0, 0, 1}));
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
  EXPECT_THAT(value_now(), near({0, 1, 0, 1}));

  glBindImageTexture(0, texture, 0, GL_FALSE, 0, GL_READ_ONLY, GL_RGBA8);
  use_value("layout(rgba8) readonly uniform image2D i;", "imageLoad(i, ivec2(0))");
  EXPECT_THAT(value_now(), near({1, 0, 0, 1}));
}

TEST_F(PositionShader, SeesWhatWasJustDrawnIntoATexture) {
  const GLuint texture = red_green_texture();
  make_framebuffer({.depth_stencil = GL_NONE});
  glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);
  solid_image(kBlue);
  glBindFramebuffer(GL_FRAMEBUFFER, 0);
  use_value("uniform sampler2D t;", "texelFetch(t, ivec2(0), 0)");
  EXPECT_THAT(value_now(), near({0, 0, 1, 1}));
}

TEST_F(PositionShader, GenericAttributesOfEveryTypeAndNoArrays) {
  use_program({{GL_VERTEX_SHADER, glsl("layout(location = 0) in vec4 p; layout(location = 2) in ivec2 i;"
                                       "layout(location = 3) in dvec4 d; layout(location = 9) in vec3 f;",
                                       "gl_Position = p; gl_TexCoord[0] = vec4(i.y, d.x, d.w, f.z);")}});
  glVertexAttribI2i(2, 0, -7);
  glVertexAttribL4d(3, 1.5, 0, 0, 2.5);
  glVertexAttrib3f(9, 0, 0, 6);
  for (const GLuint index : {0, 9}) {
    glVertexAttribPointer(index, 4, GL_FLOAT, GL_FALSE, 0, nullptr);
    glEnableVertexAttribArray(index);
  }
  glRasterPos2f(0.5, 0);
  EXPECT_THAT(position(), near({48, 32, 0.5, 1}));
  EXPECT_THAT(raster_texcoord(0), near({-7, 1.5, 2.5, 6}));
}

TEST_F(PositionShader, SubroutinesAsAtTheCall) {
  use_value(
      "subroutine float F(); layout(index = 0) subroutine(F) float a() { return 1; }"
      "layout(index = 1) subroutine(F) float b() { return 2; } subroutine uniform F f;",
      "vec4(f())");
  for (const GLuint index : {1U, 0U}) {
    glUniformSubroutinesuiv(GL_VERTEX_SHADER, 1, &index);
    EXPECT_EQ(value_now()[0], index + 1);
  }
}

// The system tests run this with the shader cache cold, warm, and warmed by stock Mesa.
TEST_F(PositionShader, OutputsThatNoLaterStageReads) {
  const std::string vertex = glsl("layout(location = 0) uniform vec4 u;",
                                  "gl_Position = gl_Vertex; gl_FrontColor = vec4(0.25); gl_FrontSecondaryColor = u;"
                                  "gl_TexCoord[3] = u * 8; gl_FogFragCoord = 7;");
  const std::string fragment = glsl("", "gl_FragColor = vec4(1);");
  const std::string geometry =
      glsl("layout(points) in; layout(points, max_vertices = 1) out;", "gl_Position = vec4(9); EmitVertex();");
  const std::string evaluation = glsl("layout(quads) in;", "gl_Position = vec4(9);");
  for (const GLuint program :
       {link_program({{GL_VERTEX_SHADER, vertex}, {GL_FRAGMENT_SHADER, fragment}}),
        link_program({{GL_VERTEX_SHADER, vertex}, {GL_GEOMETRY_SHADER, geometry}, {GL_FRAGMENT_SHADER, fragment}}),
        link_program({{GL_VERTEX_SHADER, vertex}, {GL_TESS_EVALUATION_SHADER, evaluation}})}) {
    glUseProgram(program);
    glUniform4f(0, 0.5, 0, 1, 1);
    glRasterPos2f(0.5, 0);
    EXPECT_THAT(position(), near({48, 32, 0.5, 1}));
    EXPECT_THAT(raster_color(), near({0.25, 0.25, 0.25, 0.25}));
    EXPECT_THAT(get(GL_CURRENT_RASTER_SECONDARY_COLOR), near({0.5, 0, 1, 1}));
    EXPECT_THAT(raster_texcoord(3), near({4, 0, 8, 8}));
    EXPECT_EQ(raster_distance(), 7);
  }
}

TEST_F(PositionShader, UnwrittenFragmentInputsDoNotDisplaceTheOthers) {
  use_program({{GL_VERTEX_SHADER, glsl("", "gl_Position = gl_Vertex; gl_TexCoord[0] = vec4(0, 1, 0, 1);")},
               {GL_FRAGMENT_SHADER,
                glsl("uniform bool never;", "gl_FragColor = never ? gl_Color + gl_SecondaryColor : gl_TexCoord[0];")}});
  glRectf(-1, -1, 1, 1);
  EXPECT_EQ(pixel(9, 9), kGreen);
}

TEST_F(PositionShader, UnreadOutputsBesideBackColorsAlone) {
  use_program({{GL_VERTEX_SHADER, glsl("",
                                       "gl_Position = gl_Vertex; gl_BackColor = vec4(1, 0, 0, 1);"
                                       "gl_BackSecondaryColor = vec4(0, 1, 0, 1); gl_TexCoord[0] = vec4(7);")},
               {GL_FRAGMENT_SHADER, glsl("", "gl_FragColor = gl_Color + gl_SecondaryColor;")}});
  EXPECT_THAT(value_now(), near({7, 7, 7, 7}));
  glEnable(GL_VERTEX_PROGRAM_TWO_SIDE);
  glRectf(1, -1, -1, 1);
  EXPECT_EQ(pixel(9, 9), kYellow);
}

TEST_F(PositionShader, SeparateShaderObjects) {
  GLuint pipeline = 0;
  glGenProgramPipelines(1, &pipeline);
  glBindProgramPipeline(pipeline);
  const std::string vertex = glsl("out gl_PerVertex { vec4 gl_Position; vec4 gl_FrontColor; };",
                                  "gl_Position = -gl_Vertex; gl_FrontColor = gl_Color.bgra;");
  glUseProgramStages(pipeline, GL_VERTEX_SHADER_BIT, link_program({{GL_VERTEX_SHADER, vertex}}, true));
  glColor3f(1, 0, 0);
  glRasterPos4f(0.5, 0, 0, -1);
  EXPECT_THAT(position(), near({16, 32, 0.5, 1}));
  EXPECT_THAT(raster_color(), near({0, 0, 1, 1}));
}

TEST_F(PositionShader, WhatIsNotWrittenIsTheCurrentValue) {
  use_program({{GL_VERTEX_SHADER, glsl("", "gl_Position = vec4(0, 0, 0, 3);")}});
  glColor3f(0, 1, 0);
  glMultiTexCoord2f(GL_TEXTURE1, 5, 6);
  glRasterPos3f(3, 0, 4);
  EXPECT_THAT(position(), near({32, 32, 0.5, 3}));
  EXPECT_THAT(raster_color(), near({0, 1, 0, 1}));
  EXPECT_THAT(raster_texcoord(1), near({5, 6, 0, 1}));
  EXPECT_EQ(raster_distance(), 5);
}

TEST_F(PositionShader, ClipVertexClipDistanceAndCullDistance) {
  const std::array<double, 4> positive_x{1, 0, 0, 0};
  glClipPlane(GL_CLIP_PLANE5, positive_x.data());
  glEnable(GL_CLIP_PLANE5);
  use_program({{GL_VERTEX_SHADER, glsl("", "gl_Position = gl_Vertex; gl_ClipVertex = gl_Vertex.yxzw;")}});
  EXPECT_TRUE(valid_at(-0.5, 0.5));
  EXPECT_FALSE(valid_at(0.5, -0.5));

  use_program({{GL_VERTEX_SHADER, glsl("out float gl_ClipDistance[6]; out float gl_CullDistance[1];",
                                       "gl_Position = gl_Vertex; gl_ClipDistance[0] = -1;"
                                       "gl_ClipDistance[5] = gl_Vertex.y; gl_CullDistance[0] = gl_Vertex.z;")}});
  EXPECT_TRUE(valid_at(-0.5, 0.5, 0.5));
  EXPECT_FALSE(valid_at(0, -0.5, 0.5));
  glDisable(GL_CLIP_PLANE5);
  EXPECT_TRUE(valid_at(0, -0.5, 0.5));
  EXPECT_FALSE(valid_at(0, 0.5, -0.5));
}

TEST_F(PositionShader, ArbProgramsHaveUserPlanesOnlyIfPositionInvariant) {
  const std::array<double, 4> positive_x{1, 0, 0, 0};
  glClipPlane(GL_CLIP_PLANE0, positive_x.data());
  glEnable(GL_CLIP_PLANE0);
  use_arb_program(
      GL_VERTEX_PROGRAM_ARB,
      "!!ARBvp1.0 MOV result.position, vertex.attrib[0]; ADD result.color, program.local[0], program.env[1]; END");
  glProgramLocalParameter4fARB(GL_VERTEX_PROGRAM_ARB, 0, 0.25, 0, 0, 1);
  EXPECT_TRUE(valid_at(-0.5, 0));
  glProgramEnvParameter4fARB(GL_VERTEX_PROGRAM_ARB, 1, 0, 0.5, 0, 0);
  EXPECT_TRUE(valid_at(-0.5, 0));
  EXPECT_THAT(raster_color(), near({0.25, 0.5, 0, 1}));

  use_arb_program(GL_VERTEX_PROGRAM_ARB, "!!ARBvp1.0 OPTION ARB_position_invariant; MOV result.color, 0.5; END");
  EXPECT_FALSE(valid_at(-0.5, 0));
  EXPECT_TRUE(valid_at(0.5, 0));
  EXPECT_THAT(raster_color(), near({0.5, 0.5, 0.5, 0.5}));
}

TEST_F(PositionShader, ProgramsThatComeAndGo) {
  for (int i = 0; i < 20; ++i) {
    const GLuint program = i % 2 == 0 ? use_value("", "vec4(" + std::to_string(i) + ")")
                                      : use_value("", "gl_Color * " + std::to_string(i));
    EXPECT_EQ(value_now()[0], i);
    glUseProgram(0);
    glDeleteProgram(program);
    fill_window(kWhite);
  }
}

TEST_F(PositionShader, LeavesNoTraceInQueriesOrTransformFeedback) {
  use_program(
      {{GL_VERTEX_SHADER, glsl("layout(xfb_offset = 0) out vec4 captured;", "gl_Position = captured = gl_Vertex;")}});
  const std::array<Floats, 2> untouched{};
  glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0,
                   make_buffer(GL_TRANSFORM_FEEDBACK_BUFFER, untouched.data(), sizeof untouched));
  glBeginTransformFeedback(GL_POINTS);
  for (const GLenum target : {GL_PRIMITIVES_GENERATED, GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, GL_VERTICES_SUBMITTED,
                              GL_VERTEX_SHADER_INVOCATIONS}) {
    EXPECT_EQ(counted(target, [] { glRasterPos2f(0.5, 0.5), solid_glyph(); }), 0) << target;
  }
  EXPECT_EQ(counted(GL_SAMPLES_PASSED, [] { glRasterPos2f(0, 0); }), 0);
  glBegin(GL_POINTS);
  glVertex2f(0.25, 0.75);
  glEnd();
  glEndTransformFeedback();
  std::array<Floats, 2> captured{};
  glGetBufferSubData(GL_TRANSFORM_FEEDBACK_BUFFER, 0, sizeof captured, captured.data());
  EXPECT_THAT(captured[0], near({0.25, 0.75, 0, 1}));
  EXPECT_THAT(captured[1], near({0, 0, 0, 0}));
}

TEST_F(PositionShader, LeavesTheProgramsDrawingAsItWas) {
  use_program({{GL_VERTEX_SHADER, glsl("layout(location = 0) uniform vec4 u;",
                                       "gl_Position = ftransform(); gl_FrontColor = u * gl_Color;")}});
  glUniform4f(0, 1, 1, 0, 1);
  const std::array<float, 6> triangle{-1, -1, 3, -1, -1, 3};
  glVertexPointer(2, GL_FLOAT, 0, triangle.data());
  glEnableClientState(GL_VERTEX_ARRAY);
  for (int i = 0; i < 2; ++i) {
    clear();
    glDrawArrays(GL_TRIANGLES, 0, 3);
    EXPECT_EQ(pixel(60, 60), kYellow);
    glRasterPos2f(0, 0);
  }
}

}  // namespace
}  // namespace harness
