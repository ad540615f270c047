// What the fragments of bitmaps and images carry, and the stages that they pass (14.8, 15 to 17, 18.1).
#include "harness.h"

namespace harness {
namespace {

using Fragment = GlTest;

void flat_depth_image(float depth) {
  const std::vector<float> depths(64, depth);
  glDrawPixels(8, 8, GL_DEPTH_COMPONENT, GL_FLOAT, depths.data());
}

TEST_F(Fragment, EveryCallTakesTheRasterTexcoordOfEachUnit) {
  glActiveTexture(GL_TEXTURE2);
  red_green_texture();
  glEnable(GL_TEXTURE_2D);
  glMultiTexCoord1f(GL_TEXTURE2, 0.75);
  glWindowPos2i(0, 0);
  glMultiTexCoord1f(GL_TEXTURE2, 0.25);
  solid_glyph(8);
  solid_image(kYellow);
  glBitmap(0, 0, 0, 0, 8, 0, nullptr);
  flat_depth_image(0);
  for (const int x : {0, 7, 8, 15, 16, 23}) EXPECT_EQ(pixel(x, 7), kGreen) << x;
  glWindowPos2i(0, 8);
  glCopyPixels(0, 0, 8, 8, GL_COLOR);
  EXPECT_EQ(pixel(0, 8), kBlack);
}

TEST_F(Fragment, EveryCallIsFoggedAtTheRasterDistance) {
  glFogfv(GL_FOG_COLOR, Floats{0, 0, 1, 0}.data());
  glFogi(GL_FOG_COORD_SRC, GL_FOG_COORD);
  glFogf(GL_FOG_START, 1);
  glFogf(GL_FOG_END, 9);
  glFogf(GL_FOG_DENSITY, 0.25);
  glColor3f(1, 0, 0);
  glWindowPos2i(0, 16);
  solid_glyph();
  glEnable(GL_FOG);
  const auto tinted = [] {
    glPixelTransferf(GL_RED_SCALE, 1e3), solid_image({1, 0, 0}), glPixelTransferf(GL_RED_SCALE, 1);
  };
  const auto floats = [] { glDrawPixels(1, 1, GL_RGBA, GL_FLOAT, Floats{1, 0, 0, 1}.data()); };
  for (const auto& [mode, red] : {std::pair{GL_LINEAR, 191}, {GL_EXP, 120}, {GL_EXP2, 145}}) {
    glFogi(GL_FOG_MODE, mode);
    int x = 0;
    for (const auto& draw : std::initializer_list<void (*)()>{[] { solid_glyph(); }, [] { solid_image(kRed); }, tinted,
                                                              floats, [] { glCopyPixels(0, 16, 8, 8, GL_COLOR); }}) {
      glFogCoordf(3);
      glWindowPos2i(x += 8, 0);
      glFogCoordf(0);
      draw();
      EXPECT_THAT(pixel(x, 0), about(Rgb{red, 0, 255 - red})) << "mode " << mode << ", x " << x;
    }
  }
}

TEST_F(Fragment, ShadersSeeTheWholeRasterState) {
  make_framebuffer({.color = GL_RGBA32F});
  glColor4f(0.1F, 0.2F, 0.3F, 0.4F);
  glSecondaryColor3f(0.5, 0.6F, 0.7F);
  glTexCoord4f(1, 2, 3, 4);
  glMultiTexCoord4f(GL_TEXTURE6, 5, 6, 7, 8);
  glFogi(GL_FOG_COORD_SRC, GL_FOG_COORD);
  glFogCoordf(9);
  glWindowPos3f(0, 0, 0.25);
  glColor4f(0, 0, 0, 0);
  glTexCoord4f(0, 0, 0, 0);
  use_fragment_shader("layout(location = 0) uniform int unit; in vec4 gl_TexCoord[8];",
                      "gl_FragColor = vec4(gl_Color.b + gl_SecondaryColor.g, gl_TexCoord[0].t + gl_TexCoord[unit].q,"
                      "gl_FogFragCoord + gl_FragCoord.y, gl_FrontFacing ? gl_FragCoord.z : -1);");
  glUniform1i(0, 6);
  solid_glyph();
  EXPECT_THAT(float_pixel(1, 1), near({0.9, 10, 10.5, 0.25}));
  solid_image(kBlue);
  EXPECT_THAT(float_pixel(1, 1), near({1.6, 10, 10.5, 0.25}));
  flat_depth_image(0.75);
  EXPECT_THAT(float_pixel(1, 1), near({0.9, 10, 10.5, 0.75}));
}

TEST_F(Fragment, AConstantFromTheVertexShaderIsNotFoldedIn) {
  use_program({{GL_VERTEX_SHADER, "void main() { gl_Position = gl_Vertex; gl_FrontColor = vec4(1, 0, 0, 1); }"},
               {GL_FRAGMENT_SHADER, "void main() { gl_FragColor = gl_Color; }"}});
  glColor3f(0, 1, 0);
  glWindowPos2i(0, 0);
  solid_glyph(8);
  solid_image(kBlue);
  EXPECT_EQ(pixel(0, 0), kGreen);
  EXPECT_EQ(pixel(8, 0), kBlue);
}

TEST_F(Fragment, UniformsBlocksAndMaterialsAsAtEachCall) {
  use_fragment_shader("layout(location = 0) uniform vec4 u;", "gl_FragColor = u;");
  glUniform4f(0, 1, 0, 0, 1);
  solid_glyph(8);
  glUniform4f(0, 0, 1, 0, 1);
  solid_glyph(8);

  use_fragment_shader("layout(binding = 0) uniform B { vec4 b; };", "gl_FragColor = b;");
  glBindBufferBase(GL_UNIFORM_BUFFER, 0, make_buffer(GL_UNIFORM_BUFFER, Floats{0, 0, 1, 1}.data(), sizeof(Floats)));
  solid_glyph(8);
  glBufferSubData(GL_UNIFORM_BUFFER, 0, sizeof(Floats), Floats{1, 1, 0, 1}.data());
  solid_glyph(8);

  use_fragment_shader("", "gl_FragColor = gl_FrontMaterial.emission;");
  glMaterialfv(GL_FRONT, GL_EMISSION, Floats{1, 0, 0, 1}.data());
  solid_glyph(8);
  glMaterialfv(GL_FRONT, GL_EMISSION, Floats{1, 1, 1, 1}.data());
  solid_glyph(8);

  int x = 0;
  for (const Rgb& wanted : {kRed, kGreen, kBlue, kYellow, kRed, kWhite}) EXPECT_EQ(pixel(8 * x++, 0), wanted);
}

TEST_F(Fragment, ATextureThatChangesOrGoesBetweenGlyphs) {
  const GLuint texture = red_green_texture();
  const GLuint program = use_fragment_shader("uniform sampler2D t;", "gl_FragColor = texture(t, vec2(0.25));");
  solid_glyph(8);
  const uint32_t blue = 0xffff0000;
  glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &blue);
  solid_glyph(8);
  glDeleteTextures(1, &texture);
  glDeleteProgram(program);
  glUseProgram(0);
  solid_glyph();
  EXPECT_EQ(pixel(0, 0), kRed);
  EXPECT_EQ(pixel(8, 0), kBlue);
  EXPECT_EQ(pixel(16, 0), kWhite);
}

TEST_F(Fragment, ArbFragmentPrograms) {
  glTexCoord4f(0, 1, 0, 1);
  glWindowPos2i(0, 0);
  use_arb_program(GL_FRAGMENT_PROGRAM_ARB,
                  "!!ARBfp1.0 MAD result.color, fragment.color, program.local[0], fragment.texcoord[0]; END");
  glProgramLocalParameter4fARB(GL_FRAGMENT_PROGRAM_ARB, 0, 1, 0, 0, 0);
  solid_glyph(8);
  solid_image(kBlue);
  EXPECT_EQ(pixel(0, 0), kYellow);
  EXPECT_EQ(pixel(8, 0), kGreen);
}

TEST_F(Fragment, FacesTheFrontForTheStencilTest) {
  for (const bool in_window : {true, false}) {
    if (!in_window) make_framebuffer();
    glFrontFace(in_window ? GL_CW : GL_CCW);
    glEnable(GL_STENCIL_TEST);
    glStencilFunc(GL_ALWAYS, 9, 0xff);
    glStencilOpSeparate(GL_FRONT, GL_KEEP, GL_KEEP, GL_REPLACE);
    glStencilOpSeparate(GL_BACK, GL_KEEP, GL_KEEP, GL_INCR);
    solid_glyph();
    EXPECT_EQ(stencil_at(0, 0), 9);
  }
}

TEST_F(Fragment, ALabelPassesEqualAgainstItsOwnPoint) {
  Random random(1);
  glMatrixMode(GL_PROJECTION);
  glFrustum(-1, 1, -1, 1, 1, 50);
  glDepthRange(0.1, 0.93);
  glEnable(GL_DEPTH_TEST);
  glPointSize(5);
  for (const GLenum format : {GL_DEPTH24_STENCIL8, GL_DEPTH_COMPONENT16, GL_DEPTH_COMPONENT32, GL_DEPTH_COMPONENT32F}) {
    make_framebuffer({.depth_stencil = format});
    for (int i = 0; i < 100; ++i) {
      const float z = random.real(-49, -1.1F);
      glDepthFunc(GL_ALWAYS);
      glColor3f(1, 0, 0);
      glBegin(GL_POINTS);
      glVertex3f(0, 0, z);
      glEnd();
      glDepthFunc(GL_EQUAL);
      glColor3f(0, 1, 0);
      glRasterPos3f(0, 0, z);
      solid_glyph();
      ASSERT_EQ(pixel(33, 33), kGreen) << "format " << format << ", z " << z;
    }
  }
}

TEST_F(Fragment, DepthClampUsesTheRangeOfTheDrawingCall) {
  glWindowPos3f(0, 0, 0.9F);
  glEnable(GL_DEPTH_TEST);
  glEnable(GL_DEPTH_CLAMP);
  glDepthRange(0, 0.5);
  solid_glyph();
  EXPECT_NEAR(depth_at(0, 0), 0.5, 1e-6);
}

TEST_F(Fragment, SrgbFloatAnd16BitTargets) {
  glClampColor(GL_CLAMP_VERTEX_COLOR, GL_FALSE);
  glColor3f(2, 0.5, 0);
  glWindowPos2i(0, 0);
  const auto drawn_into = [](GLenum format) {
    make_framebuffer({.color = format});
    solid_glyph();
    return float_pixel(0, 0);
  };
  EXPECT_THAT(drawn_into(GL_RGBA16F), near({2, 0.5, 0, 1}));
  EXPECT_THAT(drawn_into(GL_RGBA16), near({1, 0.5, 0, 1}, 1e-4F));
  EXPECT_THAT(drawn_into(GL_RGB565), near({1, 0.5, 0, 1}, 0.02F));
  EXPECT_THAT(drawn_into(GL_SRGB8_ALPHA8), near({1, 0.5, 0, 1}, 0.01F));
  glEnable(GL_FRAMEBUFFER_SRGB);
  EXPECT_THAT(drawn_into(GL_SRGB8_ALPHA8), near({1, 0.735, 0, 1}, 0.01F));
  glClampColor(GL_CLAMP_FRAGMENT_COLOR, GL_TRUE);
  EXPECT_THAT(drawn_into(GL_RGBA16F), near({1, 0.5, 0, 1}));
}

TEST_F(Fragment, FrontAndBack) {
  glDrawBuffer(GL_FRONT_AND_BACK);
  clear();
  solid_glyph(8);
  solid_image(kRed);
  for (const GLenum buffer : {GL_FRONT, GL_BACK}) {
    glReadBuffer(buffer);
    EXPECT_EQ(lit_box(), (Box{0, 0, 16, 8}));
  }
}

TEST_F(Fragment, SeveralDrawBuffersOrNone) {
  const GLuint texture = red_green_texture();
  make_framebuffer();
  glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT1, GL_TEXTURE_2D, texture, 0);
  glDrawBuffers(2, std::array<GLenum, 2>{GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1}.data());
  glColorMaski(1, GL_FALSE, GL_TRUE, GL_FALSE, GL_TRUE);
  solid_glyph();
  glDrawBuffer(GL_NONE);
  glEnable(GL_DEPTH_TEST);
  solid_image(kBlue);
  EXPECT_EQ(pixel(0, 0), kWhite);
  EXPECT_EQ(depth_at(0, 0), 0);
  glReadBuffer(GL_COLOR_ATTACHMENT1);
  EXPECT_EQ(pixel(0, 0), kYellow);
}

TEST_F(Fragment, OcclusionQueriesCountEachFragment) {
  const std::array<GLubyte, 8> seven_bits{0xf0, 0, 0, 0, 0x0e, 0, 0, 0};
  EXPECT_EQ(counted(GL_SAMPLES_PASSED, [&] { glBitmap(8, 2, 0, 0, 0, 0, seven_bits.data()), solid_glyph(); }), 71);
  glPixelZoom(2, 1);
  EXPECT_EQ(counted(GL_SAMPLES_PASSED, [] { solid_image(kRed), glCopyPixels(0, 0, 3, 1, GL_COLOR); }), 134);
}

TEST_F(Fragment, BlendingRoundsEachValueAndAlphaAsLlvmpipeDoes) {
  constexpr int kLevels = 256;
  make_framebuffer({.width = kLevels, .height = kLevels});
  glWindowPos2i(0, 0);
  std::vector<GLuint> image;
  for (GLuint alpha = 0; alpha < kLevels; ++alpha) {
    for (GLuint value = 0; value < kLevels; ++value)
      image.push_back(alpha << 24 | (value * 7 % kLevels) << 16 | (value ^ 0xff) << 8 | value);
  }
  const auto blended = [&] {
    glDisable(GL_BLEND);
    glDrawPixels(kLevels, kLevels, GL_BGRA, GL_UNSIGNED_BYTE, image.data());
    glEnable(GL_BLEND);
    glDrawPixels(kLevels, kLevels, GL_RGBA, GL_UNSIGNED_BYTE, image.data());
    return read<GLuint>(GL_RGBA, GL_UNSIGNED_BYTE, kLevels, kLevels);
  };
  const std::array<GLenum, 4> factors{GL_ZERO, GL_ONE, GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA};
  for (const GLenum source : factors) {
    for (const GLenum destination : factors) {
      glBlendFunc(source, destination);
      const auto direct = blended();
      const GeneralPathScope general;
      EXPECT_TRUE(direct == blended()) << std::hex << "factors " << source << " and " << destination;
    }
  }
}

// The reference is a rectangle for each bit or source pixel, with corners that llvmpipe represents exactly.
TEST_F(Fragment, MultisamplingCoversTheSameWholePixels) {
  glBlendFunc(GL_ONE, GL_ONE);
  glEnable(GL_BLEND);
  for (unsigned seed = 0; seed < 24; ++seed) {
    Random random(seed);
    const Floats place = random_floats(random, 30, 31);
    glPixelZoom(random.pick({1.0F, 1.75F, -0.5F}), seed % 3 == 0 ? -2.25F : 1);
    set_enabled(GL_COLOR_SUM, seed % 4 < 2);
    const auto data = random.bytes(64);
    const auto picture = [&](int samples) {
      make_framebuffer({.samples = samples});
      glWindowPos2fv(place.data());
      seed % 2 == 0 ? glBitmap(8, 8, 0.25, 0, 0, 0, data.data())
                    : glDrawPixels(8, 8, GL_RED, GL_UNSIGNED_BYTE, data.data());
      resolve_samples();
      return read<GLubyte>(GL_RED, GL_UNSIGNED_BYTE);
    };
    ASSERT_EQ(picture(4), picture(0)) << "seed " << seed;
  }
}

TEST_F(Fragment, MultisamplingObeysItsSwitchAndItsMask) {
  make_framebuffer({.samples = 4});
  glWindowPos2f(0.5, 0);
  glDisable(GL_MULTISAMPLE);
  solid_glyph(16);
  glEnable(GL_MULTISAMPLE);
  glEnable(GL_SAMPLE_MASK);
  glSampleMaski(0, 0b0011);
  solid_glyph();
  resolve_samples();
  EXPECT_EQ(pixel(0, 0), kWhite);
  EXPECT_EQ(pixel(8, 0), kBlack);
  EXPECT_THAT(pixel(20, 0), about(Rgb{128, 128, 128}));
}

}  // namespace
}  // namespace harness
