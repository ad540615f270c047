// glRasterPos under fixed function, and glWindowPos (14.7).
#include "harness.h"

namespace harness {
namespace {

using Position = GlTest;

template <class T>
struct Forms {
  void (*two)(T, T);
  void (*three)(T, T, T);
  void (*four)(T, T, T, T);
  std::array<void (*)(const T*), 3> vectors;
};

// Each form directly and from a display list, with the coordinates 8, 4, 0 and 2.
template <class T>
void expect_forms(const Forms<T>& forms, const Floats& without_w, const Floats& with_w) {
  const std::array<T, 4> v{8, 4, 0, 2};
  const auto expect_call = [](const Floats& wanted, auto call) {
    glRasterPos2f(1000, 0);
    call();
    EXPECT_TRUE(valid());
    EXPECT_THAT(position(), near(wanted));
    glRasterPos2f(0, 0);
    glNewList(1, GL_COMPILE);
    call();
    glEndList();
    glCallList(1);
    EXPECT_THAT(position(), near(wanted));
  };
  expect_call(without_w, [&] { forms.two(v[0], v[1]); });
  expect_call(without_w, [&] { forms.three(v[0], v[1], v[2]); });
  expect_call(with_w, [&] { forms.four(v[0], v[1], v[2], v[3]); });
  for (int i = 0; i < 3; ++i) expect_call(i == 2 ? with_w : without_w, [&] { forms.vectors[i](v.data()); });
}

#define FORMS(name, type, suffix, four)                                \
  Forms<type> {                                                        \
    name##2##suffix, name##3##suffix, name##4##suffix##four, {         \
      name##2##suffix##v, name##3##suffix##v, name##4##suffix##v##four \
    }                                                                  \
  }

TEST_F(Position, EveryRasterPosForm) {
  glScalef(1.0F / 16, 1.0F / 16, 1);
  const Floats without_w{48, 40, 0.5, 1};
  const Floats with_w{40, 36, 0.5, 2};
  expect_forms(FORMS(glRasterPos, GLdouble, d, ), without_w, with_w);
  expect_forms(FORMS(glRasterPos, GLfloat, f, ), without_w, with_w);
  expect_forms(FORMS(glRasterPos, GLint, i, ), without_w, with_w);
  expect_forms(FORMS(glRasterPos, GLshort, s, ), without_w, with_w);
}

TEST_F(Position, EveryWindowPosForm) {
  expect_forms(FORMS(glWindowPos, GLdouble, d, MESA), {8, 4, 0, 1}, {8, 4, 0, 2});
  expect_forms(FORMS(glWindowPos, GLfloat, f, MESA), {8, 4, 0, 1}, {8, 4, 0, 2});
  expect_forms(FORMS(glWindowPos, GLint, i, MESA), {8, 4, 0, 1}, {8, 4, 0, 2});
  expect_forms(FORMS(glWindowPos, GLshort, s, MESA), {8, 4, 0, 1}, {8, 4, 0, 2});
}

TEST_F(Position, WindowPosCopiesTheCurrentValues) {
  glDepthRange(0.75, 0.25);
  glEnable(GL_LIGHTING);
  glMatrixMode(GL_TEXTURE);
  glScalef(5, 5, 5);
  glColor4f(2, 0.5, -1, 1);
  glTexCoord4f(1, 2, 3, 4);
  glFogCoordf(9);
  glWindowPos3f(-100, 3.5, 7);
  EXPECT_TRUE(valid());
  EXPECT_THAT(position(), near({-100, 3.5, 0.25, 1}));
  EXPECT_THAT(raster_color(), near({1, 0.5, 0, 1}));
  EXPECT_THAT(raster_texcoord(0), near({1, 2, 3, 4}));
  EXPECT_EQ(raster_distance(), 0);
  glFogi(GL_FOG_COORD_SRC, GL_FOG_COORD);
  glWindowPos2i(0, 0);
  EXPECT_EQ(raster_distance(), 9);
}

TEST_F(Position, ColorsFollowTheVertexClamp) {
  glColor4f(2, -1, 0.5, 1);
  glClampColor(GL_CLAMP_VERTEX_COLOR, GL_FIXED_ONLY);
  glRasterPos2f(0, 0);
  EXPECT_THAT(raster_color(), near({1, 0, 0.5, 1}));
  make_framebuffer({.color = GL_RGBA32F});
  glRasterPos2f(0, 0);
  EXPECT_THAT(raster_color(), near({2, -1, 0.5, 1}));
  glWindowPos2i(0, 0);
  EXPECT_THAT(raster_color(), near({2, -1, 0.5, 1}));
}

TEST_F(Position, SpecularGoesWhereColorControlSays) {
  const Floats green{0, 0.5, 0, 1};
  glEnable(GL_LIGHTING);
  glEnable(GL_LIGHT0);
  glMaterialfv(GL_FRONT, GL_SPECULAR, green.data());
  glMaterialfv(GL_FRONT, GL_AMBIENT_AND_DIFFUSE, Floats{0, 0, 0, 1}.data());
  glSecondaryColor3f(1, 1, 1);
  glRasterPos2f(0, 0);
  EXPECT_THAT(raster_color(), near(green));
  EXPECT_THAT(get(GL_CURRENT_RASTER_SECONDARY_COLOR), near({0, 0, 0, 1}));
  glLightModeli(GL_LIGHT_MODEL_COLOR_CONTROL, GL_SEPARATE_SPECULAR_COLOR);
  glRasterPos2f(0, 0);
  EXPECT_THAT(raster_color(), near({0, 0, 0, 1}));
  EXPECT_THAT(get(GL_CURRENT_RASTER_SECONDARY_COLOR), near(green));
}

TEST_F(Position, DisabledUnitsGetTexgenInEyeSpaceAndTheirMatrix) {
  glActiveTexture(GL_TEXTURE5);
  for (const GLenum coordinate : {GL_S, GL_T, GL_R}) {
    glTexGeni(coordinate, GL_TEXTURE_GEN_MODE, GL_NORMAL_MAP);
    glEnable(GL_TEXTURE_GEN_S + coordinate - GL_S);
  }
  glActiveTexture(GL_TEXTURE7);
  glMatrixMode(GL_TEXTURE);
  glTranslatef(1, 2, 3);
  glMatrixMode(GL_MODELVIEW);
  glRotatef(90, 0, 1, 0);
  glEnable(GL_LIGHTING);
  glEnable(GL_LIGHT0);
  glNormal3f(-1, 0, 0);
  glRasterPos2f(0, 0);
  EXPECT_THAT(raster_texcoord(5), near({0, 0, 1, 1}));
  EXPECT_THAT(raster_texcoord(7), near({1, 2, 3, 1}));
  EXPECT_THAT(raster_color(), near({0.84, 0.84, 0.84, 1}));
  // The program's own drawing still has its lights where they were.
  glRotatef(0, 0, 1, 0);
  glBegin(GL_POINTS);
  glVertex3f(0, 0.01F, 0.01F);
  glEnd();
  EXPECT_THAT(pixel(32, 32), about(Rgb{214, 214, 214}));
}

TEST_F(Position, DistanceIsRadialOrTheFogCoordinate) {
  glTranslatef(0.3F, 0, 0);
  glFogCoordf(-3);
  glRasterPos3f(0, 0, 0.4F);
  EXPECT_NEAR(raster_distance(), 0.5, 1e-6);
  glFogi(GL_FOG_COORD_SRC, GL_FOG_COORD);
  glRasterPos3f(0, 0, 0.4F);
  EXPECT_EQ(raster_distance(), -3);
}

TEST_F(Position, ClippingChangesOnlyTheValidBit) {
  glColor3f(1, 0, 0);
  glRasterPos2f(0.5, 0);
  glColor3f(0, 1, 0);
  for (const Floats& outside : {Floats{1.0001F, 0, 0, 1},
                                {0, -1.0001F, 0, 1},
                                {0, 0, 1.0001F, 1},
                                {0, 0, -1.0001F, 1},
                                {0, 0, 0, 0},
                                {0, 0, 0, -1},
                                {NAN, 0, 0, 1},
                                {0, 0, 0, INFINITY}}) {
    EXPECT_FALSE(valid_at(outside[0], outside[1], outside[2], outside[3])) << testing::PrintToString(outside);
    EXPECT_THAT(position(), near({48, 32, 0.5, 1}));
    EXPECT_THAT(raster_color(), near({1, 0, 0, 1}));
  }
}

TEST_F(Position, CornersOfAnOrthographicViewAreInside) {
  for (const bool shader : {false, true}) {
    if (shader) use_program({{GL_VERTEX_SHADER, "void main() { gl_Position = ftransform(); }"}});
    for (const float offset : {0.0F, -11.0F, 5000.0F}) {
      for (int step = 30; step < 1500; ++step) {
        const float far = offset + static_cast<float>(step);
        glMatrixMode(GL_PROJECTION);
        glLoadIdentity();
        glOrtho(offset, far, far, offset, -offset, -far);
        ASSERT_TRUE(valid_at(offset, far, offset) && valid_at(far, offset, far)) << offset << " to " << far;
        ASSERT_FALSE(valid_at(far + 0.5F, offset, offset));
      }
    }
  }
}

TEST_F(Position, UserPlanesAreInEyeSpace) {
  const std::array<double, 4> right_of_quarter{1, 0, 0, -0.25};
  glClipPlane(GL_CLIP_PLANE3, right_of_quarter.data());
  glEnable(GL_CLIP_PLANE3);
  glTranslatef(0.5, 0, 0);
  glMatrixMode(GL_PROJECTION);
  glScalef(-1, 1, 0);
  EXPECT_TRUE(valid_at(-0.2F, 0));
  EXPECT_FALSE(valid_at(-0.3F, 0));
}

TEST_F(Position, UnclippedWaivesOnlyXAndY) {
  glEnable(GL_RASTER_POSITION_UNCLIPPED_IBM);
  EXPECT_TRUE(valid_at(-3, 2));
  EXPECT_THAT(position(), near({-64, 96, 0.5, 1}));
  EXPECT_FALSE(valid_at(0, 0, 2));
}

TEST_F(Position, DepthClampWithAReversedRange) {
  glDepthRange(0.75, 0.25);
  glEnable(GL_DEPTH_CLAMP);
  glRasterPos4f(0, 0, 8, 2);
  EXPECT_THAT(position(), near({32, 32, 0.25, 2}));
  glRasterPos4f(0, 0, -8, 2);
  EXPECT_THAT(position(), near({32, 32, 0.75, 2}));
  EXPECT_FALSE(valid_at(2, 0));
}

TEST_F(Position, ClipControlInWindowsAndFramebufferObjects) {
  glClipControl(GL_UPPER_LEFT, GL_ZERO_TO_ONE);
  for (const bool in_window : {true, false}) {
    if (!in_window) make_framebuffer();
    glViewport(8, 16, 32, 32);
    glViewportIndexedf(1, 0, 0, 1, 1);
    glRasterPos3f(0.5, 0.5, 0.25);
    EXPECT_THAT(position(), near({32, 24, 0.25, 1}));
    EXPECT_FALSE(valid_at(0, 0, -0.01F));
  }
}

TEST_F(Position, PointAndRasterizerStateDoNotMatter) {
  glEnable(GL_LIGHTING);
  glPointSize(40);
  glEnable(GL_POINT_SMOOTH);
  glEnable(GL_POINT_SPRITE);
  glTexEnvi(GL_POINT_SPRITE, GL_COORD_REPLACE, GL_TRUE);
  glMatrixMode(GL_TEXTURE);
  glTranslatef(3, 0, 0);
  glEnable(GL_RASTERIZER_DISCARD);
  EXPECT_FALSE(valid_at(1.1F, 0));
  EXPECT_TRUE(valid_at(0.5, 0));
  EXPECT_THAT(raster_texcoord(0), near({3, 0, 0, 1}));
}

TEST_F(Position, PushAttribRestoresAllOfIt) {
  glColor3f(1, 0, 0);
  glRasterPos2f(0.5, 0);
  glPushAttrib(GL_CURRENT_BIT);
  solid_glyph(5);
  glPopAttrib();
  EXPECT_THAT(position(), near({48, 32, 0.5, 1}));
  glPushAttrib(GL_CURRENT_BIT);
  glRasterPos2f(5, 0);
  glPopAttrib();
  EXPECT_TRUE(valid());
  EXPECT_THAT(raster_color(), near({1, 0, 0, 1}));
}

TEST_F(Position, AnErrorLeavesTheStateAlone) {
  const auto expect_refused = [](GLenum error) {
    EXPECT_EQ(glGetError(), error);
    EXPECT_THAT(position(), near({0, 0, 0, 1}));
    EXPECT_TRUE(valid());
  };
  glNewList(1, GL_COMPILE);
  glRasterPos2f(0, 0);
  glEndList();
  glBegin(GL_POINTS);
  glCallList(1);
  glEnd();
  expect_refused(GL_INVALID_OPERATION);

  for (const GLenum target : {GL_VERTEX_PROGRAM_ARB, GL_FRAGMENT_PROGRAM_ARB}) {
    glEnable(target);
    glRasterPos2f(0, 0);
    expect_refused(GL_INVALID_OPERATION);
    glDisable(target);
  }

  GLuint empty = 0;
  glGenFramebuffers(1, &empty);
  glBindFramebuffer(GL_FRAMEBUFFER, empty);
  glRasterPos2f(0, 0);
  expect_refused(GL_INVALID_FRAMEBUFFER_OPERATION);
}

// The system tests read the counters of this one.
TEST_F(Position, AHighlightFollowsTheShininess) {
  glEnable(GL_LIGHTING);
  glEnable(GL_LIGHT0);
  glMaterialfv(GL_FRONT, GL_AMBIENT_AND_DIFFUSE, Floats{0, 0, 0, 1}.data());
  glMaterialfv(GL_FRONT, GL_SPECULAR, Floats{1, 1, 1, 1}.data());
  glNormal3f(0.6F, 0, 0.8F);
  for (const float shininess : {1.0F, 2.5F, 10.0F, 128.0F}) {
    glMaterialf(GL_FRONT, GL_SHININESS, shininess);
    glRasterPos2f(0, 0);
    EXPECT_NEAR(raster_color()[0], std::pow(0.8, shininess), 1e-5);
  }
}

TEST_F(Position, AlternatingStates) {
  glEnable(GL_LIGHTING);
  glEnable(GL_LIGHT0);
  glNormal3f(0, 0, 0.5);
  const GLuint program =
      link_program({{GL_VERTEX_SHADER, "void main() { gl_Position = gl_Vertex; gl_FrontColor = vec4(0.25); }"}});
  for (int i = 0; i < 3000; ++i) {
    set_enabled(GL_NORMALIZE, i % 3 == 1);
    glUseProgram(i % 3 == 2 ? program : 0);
    glRasterPos2f(0, 0);
    ASSERT_NEAR(raster_color()[0], (std::array{0.44, 0.84, 0.25})[i % 3], 1e-3);
  }
}

}  // namespace
}  // namespace harness
