// The raster position over random fixed-function state, against a point and against itself.
#include <bit>
#include <optional>

#include "harness.h"

namespace harness {
namespace {

using PositionProperty = GlTest;

void random_matrix(Random& random) {
  glLoadIdentity();
  const Floats v = random_floats(random, -0.4F, 0.4F);
  glTranslatef(v[0], v[1], v[2]);
  glRotatef(random.real(0, 360), v[3], 0.3F, v[0]);
  const Floats scale = random_floats(random, 0.5, 1.5);
  if (random.one_in(2)) glScalef(scale[0], scale[random.between(0, 1)], scale[0]);
}

void random_view(Random& random) {
  glMatrixMode(GL_PROJECTION);
  glLoadIdentity();
  if (random.one_in(2)) {
    glFrustum(-0.4, 0.5, -0.5, 0.4, 1, 4);
    glTranslatef(0, 0, -2.5);
  }
  glMatrixMode(GL_MODELVIEW);
  random_matrix(random);
  const Floats plane = random_floats(random, -1, 1);
  glClipPlane(GL_CLIP_PLANE2, std::array<double, 4>{plane[0], plane[1], plane[2], 0.4}.data());
  set_enabled(GL_CLIP_PLANE2, random.one_in(3));
  const Floats range = random_floats(random, 0, 1);
  glDepthRange(range[0], range[1]);
}

void random_lighting(Random& random) {
  set_enabled(GL_LIGHTING, !random.one_in(4));
  for (const GLenum light : {GL_LIGHT0, GL_LIGHT3, GL_LIGHT7}) {
    set_enabled(light, random.one_in(2));
    for (const GLenum term : {GL_AMBIENT, GL_DIFFUSE, GL_SPECULAR})
      glLightfv(light, term, random_floats(random, 0, 0.6F).data());
    Floats place = random_floats(random, -2, 2);
    place[3] = random.pick({0.0F, 0.0F, 1.0F, 2.0F});
    glLightfv(light, GL_POSITION, place.data());
    glLightfv(light, GL_SPOT_DIRECTION, random_floats(random, -1, 1).data());
    glLightf(light, GL_SPOT_CUTOFF, random.pick({180.0F, 180.0F, 85.0F}));
    glLightf(light, GL_SPOT_EXPONENT, random.real(0, 3));
    glLightf(light, GL_LINEAR_ATTENUATION, random.pick({0.0F, 0.3F}));
    glLightf(light, GL_QUADRATIC_ATTENUATION, random.pick({0.0F, 0.0F, 0.2F}));
  }
  glLightModeli(GL_LIGHT_MODEL_LOCAL_VIEWER, random.one_in(3) ? 1 : 0);
  glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, random.between(0, 1));
  glLightModeli(GL_LIGHT_MODEL_COLOR_CONTROL,
                random.pick({GL_SINGLE_COLOR, GL_SINGLE_COLOR, GL_SEPARATE_SPECULAR_COLOR}));
  glColorMaterial(GL_FRONT_AND_BACK, random.pick({GL_AMBIENT_AND_DIFFUSE, GL_EMISSION, GL_SPECULAR}));
  set_enabled(GL_COLOR_MATERIAL, random.one_in(2));
  set_enabled(GL_NORMALIZE, random.one_in(3));
  set_enabled(GL_RESCALE_NORMAL, random.one_in(3));
}

void random_texture_unit(Random& random, bool texgen) {
  glMatrixMode(GL_TEXTURE);
  random.one_in(2) ? random_matrix(random) : glLoadIdentity();
  glMatrixMode(GL_MODELVIEW);
  const std::array<GLint, 5> modes{GL_OBJECT_LINEAR, GL_EYE_LINEAR, GL_NORMAL_MAP, GL_REFLECTION_MAP, GL_SPHERE_MAP};
  for (int i = 0; i < 4; ++i) {
    set_enabled(GL_TEXTURE_GEN_S + i, texgen && random.one_in(2));
    glTexGeni(GL_S + i, GL_TEXTURE_GEN_MODE, modes[random.between(0, std::array{4, 4, 3, 1}[i])]);
    glTexGenfv(GL_S + i, GL_OBJECT_PLANE, random_floats(random, -1, 1).data());
    glTexGenfv(GL_S + i, GL_EYE_PLANE, random_floats(random, -1, 1).data());
  }
}

Floats random_vertex(Random& random) {
  for (const GLenum term : {GL_AMBIENT, GL_DIFFUSE, GL_SPECULAR, GL_EMISSION}) {
    if (random.one_in(3)) glMaterialfv(GL_FRONT, term, random_floats(random, 0, 0.7F).data());
  }
  if (random.one_in(6)) glMaterialf(GL_FRONT, GL_SHININESS, random.pick({0.0F, 3.0F, 20.0F}));
  glColor4fv(random_floats(random, -0.2F, 1.2F).data());
  glNormal3fv(random_floats(random, -1, 1).data());
  glTexCoord4fv(random_floats(random, -2, 2).data());
  Floats vertex = random_floats(random, -0.8F, 0.8F);
  vertex[3] = random.pick({1.0F, 1.0F, 1.5F});
  return vertex;
}

struct Vertex {
  Floats window;
  Floats color;
  Floats texcoord;
};

std::optional<Vertex> as_point(const Floats& vertex) {
  struct {
    float token;
    Vertex vertex;
  } feedback{};
  glFeedbackBuffer(sizeof feedback / sizeof(float), GL_4D_COLOR_TEXTURE, &feedback.token);
  glRenderMode(GL_FEEDBACK);
  // Mesa generates and transforms a point's texture coordinates only for an enabled unit, and looks at the matrix
  // only when that changes.
  glEnable(GL_TEXTURE_2D);
  glBegin(GL_POINTS);
  glEnd();
  glMatrixMode(GL_TEXTURE);
  glTranslatef(0, 0, 0);
  glMatrixMode(GL_MODELVIEW);
  glBegin(GL_POINTS);
  glVertex4fv(vertex.data());
  glEnd();
  glDisable(GL_TEXTURE_2D);
  if (glRenderMode(GL_RENDER) == 0) return std::nullopt;
  return feedback.vertex;
}

TEST_F(PositionProperty, EqualsAPointInFeedbackMode) {
  red_green_texture();
  int inside = 0;
  for (unsigned seed = 0; seed < 15 * seed_count(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    random_view(random);
    random_lighting(random);
    random_texture_unit(random, random.one_in(2));
    for (int i = 0; i < 8; ++i) {
      const Floats vertex = random_vertex(random);
      glRasterPos4fv(vertex.data());
      const auto point = as_point(vertex);
      ASSERT_EQ(valid(), point.has_value());
      if (!point) continue;
      ++inside;
      ASSERT_THAT(position(), near(point->window, 1e-4F));
      ASSERT_THAT(raster_color(), near(point->color, 1e-4F));
      ASSERT_THAT(raster_texcoord(0), near(point->texcoord, 1e-4F));
    }
  }
  EXPECT_GT(inside, 50 * seed_count());
}

// A state's first positions are interpreted. The same positions come again when it has been compiled.
TEST(InterpreterProperty, TheFirstPositionsEqualLaterOnesBitForBit) {
  for (unsigned seed = 0; seed < 15 * seed_count(); ++seed) {
    const GlWindow window(kSize, kSize);
    Random random(seed);
    random_view(random);
    random_lighting(random);
    random_texture_unit(random, random.one_in(2));
    glMaterialf(GL_FRONT, GL_SHININESS, random.pick({0.0F, 1.0F, 7.3F, 128.0F}));
    const auto forty_positions = [&] {
      Random vertices(seed);
      std::vector<std::array<uint32_t, 16>> states;
      glPushAttrib(GL_LIGHTING_BIT | GL_CURRENT_BIT);
      for (int i = 0; i < 40; ++i) {
        const Floats vertex = random_vertex(vertices);
        if (i >= 30) glNormal3f(vertices.pick({0.0F, -0.0F, 1.0F}), 0, vertices.pick({0.0F, -1.0F, 1e-20F}));
        glRasterPos4fv(vertex.data());
        states.push_back(std::bit_cast<std::array<uint32_t, 16>>(
            std::array{position(), raster_color(), get(GL_CURRENT_RASTER_SECONDARY_COLOR), raster_texcoord(0)}));
      }
      glPopAttrib();
      return states;
    };
    const auto first = forty_positions();
    for (int round = 0; round < 30; ++round) ASSERT_EQ(forty_positions(), first) << "seed " << seed;
  }
}

// Makes random changes in GL, and keeps its own account of what they mean for the lit colour (12.2, 21.4 and 21.6).
class LightingModel {
 public:
  explicit LightingModel(unsigned seed) : random_(seed) {
    glEnable(GL_LIGHT0);
    glNewList(1, GL_COMPILE);
    glEndList();
  }

  void change() {
    if (random_.one_in(10)) return compile_list();
    if (random_.one_in(6)) {
      glCallList(1);
      for (const Change& listed : list_) listed();
      return;
    }
    random_change()();
  }

  // Light 0 shines along the normal.
  [[nodiscard]] float red() const {
    return now_.lit ? std::min(1.0F, now_.terms[0] + 0.2F * now_.terms[1] + now_.terms[2]) : now_.color;
  }

 private:
  using Change = std::function<void()>;
  static constexpr std::array<GLenum, 3> kTerms{GL_EMISSION, GL_AMBIENT, GL_DIFFUSE};

  struct State {
    float color = 1;
    std::array<float, 3> terms{0, 0.2F, 0.8F};
    bool lit = false;
    bool tracks = false;
    int tracked = -1;
  };

  void compile_list() {
    glNewList(1, GL_COMPILE);
    list_.clear();
    for (int count = random_.between(1, 4); count > 0; --count) list_.push_back(random_change());
    glEndList();
  }

  [[nodiscard]] bool is_tracked(int term) const {
    return now_.tracks && (now_.tracked == term || (now_.tracked < 0 && term != 0));
  }
  void track() {
    for (int term = 0; term < 3; ++term) now_.terms[term] = is_tracked(term) ? now_.color : now_.terms[term];
  }

  void pop() {
    if (stack_.empty()) return;
    const auto [mask, saved] = stack_.back();
    stack_.pop_back();
    const float color = (mask & GL_CURRENT_BIT) != 0 ? saved.color : now_.color;
    if ((mask & GL_LIGHTING_BIT) != 0) now_ = saved;
    now_.color = color;
    track();
  }

  Change color(float red) {
    glColor3f(red, 0, 0);
    return [=, this] { now_.color = red, track(); };
  }

  // Calls GL now. The result brings the account up to date, when the call takes effect.
  Change random_change() {
    // Few values, as a colour that is set again is a case of its own.
    const float red = random_.pick({0.1F, 0.25F, 0.4F, random_.real(0, 0.45F)});
    const int term = random_.between(0, 2);
    const bool on = !random_.one_in(3);
    switch (random_.between(0, 8)) {
      case 0: return color(red);
      case 1: {
        glBegin(GL_POINTS);
        Change inside = color(red);
        glVertex2i(0, 0);
        glEnd();
        return inside;
      }
      case 2:
      case 3:
        glMaterialfv(GL_FRONT, kTerms[term], Floats{red, random_.real(0, 1), 0, 1}.data());
        return [=, this] { now_.terms[term] = is_tracked(term) ? now_.terms[term] : red; };
      case 4: set_enabled(GL_LIGHTING, on); return [=, this] { now_.lit = on; };
      case 5: set_enabled(GL_COLOR_MATERIAL, !on); return [=, this] { now_.tracks = !on, track(); };
      case 6: glColorMaterial(GL_FRONT, kTerms[term]); return [=, this] { now_.tracked = term, track(); };
      case 7: {
        const auto mask = random_.pick<GLbitfield>({GL_CURRENT_BIT, GL_LIGHTING_BIT, GL_CURRENT_BIT | GL_LIGHTING_BIT});
        glPushAttrib(mask);
        return [=, this] { stack_.size() < 16 ? stack_.push_back({mask, now_}) : void(); };
      }
      default: glPopAttrib(); return [this] { pop(); };
    }
  }

  Random random_;
  State now_;
  std::vector<std::pair<GLbitfield, State>> stack_;
  std::vector<Change> list_;
};

TEST(PositionSequence, TheColourFollowsListsMaterialsAndTheAttributeStack) {
  for (unsigned seed = 0; seed < 2 * seed_count(); ++seed) {
    const GlWindow window(kSize, kSize);
    LightingModel model(seed);
    Random random(seed);
    for (int step = 0; step < 600; ++step) {
      model.change();
      if (!random.one_in(3)) continue;
      glRasterPos2i(0, 0);
      ASSERT_NEAR(raster_color()[0], model.red(), 1e-4) << "seed " << seed << ", step " << step;
    }
  }
}

std::vector<Floats> raster_state_at(const Floats& vertex) {
  glWindowPos2i(0, 0);
  glRasterPos4fv(vertex.data());
  return {get(GL_CURRENT_RASTER_POSITION_VALID),
          position(),
          raster_color(),
          get(GL_CURRENT_RASTER_SECONDARY_COLOR),
          get(GL_CURRENT_RASTER_DISTANCE),
          raster_texcoord(0),
          raster_texcoord(1)};
}

TEST_F(PositionProperty, TheShortcutEqualsTheDrawBitForBit) {
  for (unsigned seed = 0; seed < 2000; ++seed) {
    Random random(seed);
    random_view(random);
    for (const GLenum unit : {GL_TEXTURE1, GL_TEXTURE0}) {
      glActiveTexture(unit);
      random_texture_unit(random, false);
    }
    glSecondaryColor3fv(random_floats(random, -0.2F, 1.2F).data());
    const Floats vertex = random_vertex(random);
    const auto by_shortcut = raster_state_at(vertex);
    // Texgen on a unit that is not compared takes the draw.
    glEnableIndexedEXT(GL_TEXTURE_GEN_S, 7);
    ASSERT_EQ(raster_state_at(vertex), by_shortcut) << "seed " << seed;
    glDisableIndexedEXT(GL_TEXTURE_GEN_S, 7);
  }
}

}  // namespace
}  // namespace harness
