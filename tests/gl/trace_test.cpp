// A raster call changes the raster state and its own pixels, and nothing else. trace_property_test.cpp looks for more.
#include "harness.h"

namespace harness {
namespace {

using Trace = GlTest;

constexpr Floats kOpaqueRed{1, 0, 0, 1};
constexpr Floats kOpaqueGreen{0, 1, 0, 1};

// Each starts a vertex shader that no position has used yet.
const std::initializer_list<void (*)()> kVertexStates{
    [] { glEnable(GL_TEXTURE_GEN_S); },
    [] { use_program({{GL_VERTEX_SHADER, "void main() { gl_Position = gl_Vertex; gl_FrontColor = gl_Color; }"}}); }};

void draw_smooth_line() {
  glEnable(GL_LINE_SMOOTH);
  glBegin(GL_LINES);
  glVertex2f(-1, -0.9F);
  glVertex2f(1, -0.8F);
  glEnd();
  glDisable(GL_LINE_SMOOTH);
}

TEST_F(Trace, APositionAsTheFirstCallInAFramebufferLeavesCullingAlone) {
  const GLuint framebuffer = make_framebuffer();
  glEnable(GL_CULL_FACE);
  for (const auto& set_vertex_state : kVertexStates) {
    for (const GLuint next : {0U, framebuffer}) {
      glBindFramebuffer(GL_FRAMEBUFFER, next == 0 ? framebuffer : 0);
      fill_window(kBlack);
      glBindFramebuffer(GL_FRAMEBUFFER, next);
      set_vertex_state();
      glRasterPos2i(0, 0);
      fill_window(kGreen);
      EXPECT_EQ(pixel(32, 32), kGreen);
    }
  }
}

TEST_F(Trace, PolygonOffsetHoldsAfterSmoothLines) {
  glEnable(GL_DEPTH_TEST);
  glEnable(GL_STENCIL_TEST);
  glEnable(GL_TEXTURE_GEN_S);
  glPolygonOffset(0, 1 << 20);
  for (const auto& between :
       std::initializer_list<void (*)()>{[] { glRasterPos2i(-1, -1); }, [] { solid_glyph(); }, [] {}}) {
    clear();
    glDisable(GL_POLYGON_OFFSET_FILL);
    draw_smooth_line();
    glEnable(GL_POLYGON_OFFSET_FILL);
    between();
    glRectf(-0.5, -0.5, 0.5, 0.5);
    EXPECT_THAT(depth_at(32, 32), testing::AllOf(testing::Gt(0.55), testing::Lt(1)));
  }
}

TEST(TraceInNewContexts, ALabelInTheWindowLeavesTheStippleOfAFramebufferAlone) {
  const auto picture = [](bool with_label) {
    const GlWindow window(kSize, kSize);
    glPolygonStipple(Random(1).bytes(128).data());
    glEnable(GL_STENCIL_TEST);
    if (with_label) solid_glyph();
    make_framebuffer();
    glEnable(GL_POLYGON_STIPPLE);
    fill_window(kWhite);
    return read<uint32_t>(GL_RGBA, GL_UNSIGNED_BYTE);
  };
  EXPECT_TRUE(picture(true) == picture(false));
}

TEST_F(Trace, ObjectsKeepTheMaterialThatAShaderReads) {
  project_pixels(kSize, kSize);
  const auto draw_objects = [](auto set_material, auto raster_call) {
    clear();
    for (int x = 0; x < kSize; x += 16) {
      set_material(kOpaqueRed);
      glRecti(x, 32, x + 8, 40);
      set_material(kOpaqueGreen);
      raster_call();
    }
    for (int x = 0; x < kSize; x += 16) EXPECT_EQ(pixel(x, 32), kRed) << x;
  };
  const auto material = [](const Floats& color) { glMaterialfv(GL_FRONT, GL_DIFFUSE, color.data()); };
  const auto position = [] { glRasterPos2i(1, 1); };

  use_program(
      {{GL_VERTEX_SHADER, "void main() { gl_Position = ftransform(); gl_FrontColor = gl_FrontMaterial.diffuse; }"}});
  draw_objects(material, position);
  draw_objects(material, [] { solid_glyph(); });
  glUseProgram(0);
  use_arb_program(GL_FRAGMENT_PROGRAM_ARB, "!!ARBfp1.0 MOV result.color, state.material.diffuse; END");
  draw_objects(material, [] { glWindowPos2i(1, 1); });
  glEnable(GL_COLOR_MATERIAL);
  draw_objects([](const Floats& color) { glColor4fv(color.data()); }, position);
}

TEST_F(Trace, ALabelOutlivesProgramsThatAreNotInUse) {
  const char* vertex = "void main() { gl_Position = gl_Vertex; }";
  const char* fragment = "void main() { gl_FragColor = vec4(1); }";
  std::array<GLuint, 2> pipelines{};
  glGenProgramPipelines(2, pipelines.data());
  for (const bool is_vertex : {false, true}) {
    const GLuint program =
        glCreateShaderProgramv(is_vertex ? GL_VERTEX_SHADER : GL_FRAGMENT_SHADER, 1, is_vertex ? &vertex : &fragment);
    glUseProgramStages(pipelines[is_vertex ? 1 : 0], GL_ALL_SHADER_BITS, program);
    glDeleteProgram(program);
  }
  red_green_texture();
  glEnable(GL_TEXTURE_2D);
  for (const GLuint pipeline : pipelines) {
    solid_glyph(8);
    glDeleteProgramPipelines(1, &pipeline);
  }
  solid_glyph();
  for (const int x : {0, 8, 16}) EXPECT_EQ(pixel(x, 0), kRed) << x;
}

TEST_F(Trace, AnAtiShaderIsFoggedOnceFogIsEnabled) {
  glBindFragmentShaderATI(1);
  glBeginFragmentShaderATI();
  glColorFragmentOp1ATI(GL_MOV_ATI, GL_REG_0_ATI, GL_NONE, GL_NONE, GL_PRIMARY_COLOR_ARB, GL_NONE, GL_NONE);
  glEndFragmentShaderATI();
  glEnable(GL_FRAGMENT_SHADER_ATI);
  glFogfv(GL_FOG_COLOR, kOpaqueGreen.data());
  glFogf(GL_FOG_DENSITY, 100);
  glTranslatef(0, 0, -0.5);
  fill_window(kRed);
  glEnable(GL_FOG);
  fill_window(kRed);
  EXPECT_EQ(pixel(9, 9), kGreen);
}

}  // namespace
}  // namespace harness
