// Shaders, programs and textures that ran on Mesa 22.3, or should have.
#include "harness.h"

namespace harness {
namespace {

using Program = GlTest;

TEST_F(Program, AFunctionThatNothingCallsNeedNotLink) {
  use_program({{GL_FRAGMENT_SHADER,
                "vec4 elsewhere(); vec4 spare() { return elsewhere(); } vec4 used() { return vec4(0, 0, 1, 1); }"},
               {GL_FRAGMENT_SHADER, "vec4 used(); void main() { gl_FragColor = used(); }"}});
  fill_window(kRed);
  EXPECT_EQ(pixel(9, 9), kBlue);
  EXPECT_THROW(link_program({{GL_FRAGMENT_SHADER, "vec4 nowhere(); void main() { gl_FragColor = nowhere(); }"}}),
               std::runtime_error);
}

TEST_F(Program, AnUnwrittenInputAddsNothing) {
  use_program({{GL_VERTEX_SHADER, "void main() { gl_FrontColor = gl_Color; gl_Position = gl_Vertex; }"},
               {GL_FRAGMENT_SHADER,
                "#version 120\n uniform bool shiny = true; void main() { gl_FragColor = gl_Color;"
                "if (shiny) gl_FragColor.rgb += gl_SecondaryColor.rgb * gl_Color.g; }"}});
  fill_window(kYellow);
  EXPECT_EQ(pixel(9, 9), kYellow);
}

TEST_F(Program, TransformFeedbackCapturesBuiltInVaryings) {
  const GLuint program = link_program(
      {{GL_VERTEX_SHADER,
        "#version 130\n void main() { gl_Position = gl_Vertex; gl_TexCoord[2] = gl_Vertex + 1; gl_FogFragCoord = 7; }"},
       {GL_FRAGMENT_SHADER, "void main() { gl_FragColor = gl_TexCoord[2]; }"}});
  const std::array names{"gl_TexCoord[2]", "gl_FogFragCoord"};
  glTransformFeedbackVaryings(program, names.size(), names.data(), GL_INTERLEAVED_ATTRIBS);
  glLinkProgram(program);
  glUseProgram(program);
  std::array<float, 5> values{};
  glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0,
                   make_buffer(GL_TRANSFORM_FEEDBACK_BUFFER, values.data(), sizeof values));
  glBeginTransformFeedback(GL_POINTS);
  glBegin(GL_POINTS);
  glVertex3f(2, 3, 4);
  glEnd();
  glEndTransformFeedback();
  glGetBufferSubData(GL_TRANSFORM_FEEDBACK_BUFFER, 0, sizeof values, values.data());
  EXPECT_THAT(values, testing::ElementsAre(3, 4, 5, 2, 7));
}

TEST_F(Program, AFogOptionFogsTheClampedColour) {
  use_arb_program(GL_FRAGMENT_PROGRAM_ARB, "!!ARBfp1.0 OPTION ARB_fog_linear; MOV result.color, {3, -3, 1, 1}; END");
  glFogfv(GL_FOG_COLOR, Floats{0, 1, 1, 1}.data());
  glTranslatef(0, 0, -0.5F);
  fill_window(kWhite);
  EXPECT_THAT(pixel(9, 9), about(Rgb{128, 128, 255}));
}

TEST_F(Program, AnArbProgramGetsTheFlatColour) {
  use_arb_program(GL_FRAGMENT_PROGRAM_ARB, "!!ARBfp1.0 MOV result.color, fragment.color; END");
  glShadeModel(GL_FLAT);
  glBegin(GL_TRIANGLES);
  glVertex2f(-1, -1);
  glVertex2f(1, -1);
  glColor3f(0, 1, 0);
  glVertex2f(0, 1);
  glEnd();
  EXPECT_EQ(pixel(32, 9), kGreen);
}

TEST_F(Program, EachDrawSeesTheUniformBufferOfItsTime) {
  for (const int count : {1, 1000}) {
    const std::string last = std::to_string(count - 1);
    use_fragment_shader("layout(std140, binding = 0) uniform Block { vec4 tints[" + last + " + 1]; };",
                        "gl_FragColor = tints[" + last + "];");
    std::vector<Floats> tints(count);
    glBindBufferBase(GL_UNIFORM_BUFFER, 0, make_buffer(GL_UNIFORM_BUFFER, tints.data(), count * sizeof(Floats)));
    for (int column = 0; column < kSize; ++column) {
      glViewport(column, 0, 1, kSize);
      const Floats tint{static_cast<float>(column) / 255, 1, 0, 1};
      glBufferSubData(GL_UNIFORM_BUFFER, static_cast<GLintptr>((count - 1) * sizeof tint), sizeof tint, tint.data());
      fill_window(kRed);
    }
    for (int column = 0; column < kSize; ++column) EXPECT_EQ(pixel(column, 9), (Rgb{column, 255, 0}));
  }
}

TEST_F(Program, AYcbcrTextureIsConverted) {
  // Two pixels of the red of ITU-R BT.601: the luma is the high byte, beside Cb and then Cr.
  const std::array<GLushort, 2> pair{81 << 8 | 90, 81 << 8 | 240};
  glTexImage2D(GL_TEXTURE_2D, 0, GL_YCBCR_MESA, 2, 1, 0, GL_YCBCR_MESA, GL_UNSIGNED_SHORT_8_8_MESA, pair.data());
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
  glEnable(GL_TEXTURE_2D);
  fill_window(kWhite);
  EXPECT_THAT(pixel(9, 9), about(kRed));
}

}  // namespace
}  // namespace harness
