// Each seed keeps to a few kinds of step, so that the same ones meet again and again, in every order.
#include "gl/random/program.h"

#include "gl/random/objects.h"
#include "gl/random/observations.h"
#include "gl/random/results.h"
#include "gl/random/step.h"
#include "support/gl_objects.h"

namespace harness {
namespace {

using namespace support;

constexpr int kSteps = 90;

class Program {
 public:
  Program(unsigned seed, Extra extra) : random_(seed), places_(~seed), extra_(extra) {
    clear();
    glEnable(GL_LIGHT0);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    glDepthFunc(GL_LEQUAL);
    glStencilOp(GL_KEEP, GL_INVERT, GL_INCR);
    glAlphaFunc(GL_GREATER, 0.2F);
    glPolygonOffset(1, 1 << 18);
    glLineStipple(1, 0x3f35);
    glPolygonStipple(random_.bytes(128).data());
    glScissor(0, 0, 55, 57);
    for (const GLenum capability :
         {GL_LIGHTING, GL_CULL_FACE, GL_DEPTH_TEST, GL_STENCIL_TEST, GL_POLYGON_OFFSET_FILL}) {
      if (random_.one_in(3)) glEnable(capability);
    }
    glClipPlane(GL_CLIP_PLANE0, std::array{-1.0, -1.0, 0.0, 1.0}.data());
  }

  Log run(const std::set<int>& left_out) {
    std::vector<Step> steps{{"draw", [&] { draw(); }}, {"draw", [&] { draw(); }}, {"colour", [&] { set_color(); }}};
    for (const Theme& theme : themes()) {
      if (random_.one_in(4)) steps.insert(steps.end(), theme.begin(), theme.end());
    }
    const int drawing_weight = static_cast<int>(steps.size()) / 5;
    steps.insert(steps.end(), drawing_weight, Step(steps[0]));

    Random chooser = random_;
    for (int number = 0; number < kSteps; ++number) {
      places_ = Random(chooser.between(0, 1 << 30));
      const Step* step = take_step(steps, number, left_out, chooser, random_, seen_);
      if (!step) continue;
      // Before more drawing covers it.
      if (step->name == "draw" && random_.one_in(4)) seen_.read_pixels();
      place_for_raster_calls();
    }
    seen_.read_state();
    glDisable(GL_SCISSOR_TEST);
    for (const GLuint framebuffer : objects_.framebuffers()) {
      glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
      seen_.read_pixels();
    }
    return seen_.log();
  }

 private:
  std::vector<Theme> themes() {
    return {
        {TOGGLE(GL_LIGHTING), STEP(set_material()), STEP(glNormal3fv(floats(-1, 1).data()))},
        {TOGGLE(GL_LIGHTING), TOGGLE(GL_COLOR_MATERIAL), STEP(choose_tracked_material()), STEP(draw_pushed())},
        {TOGGLE(GL_LIGHT1), STEP(glLightfv(GL_LIGHT1, random_.pick({GL_POSITION, GL_DIFFUSE}), floats(0, 1).data())),
         STEP(glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, random_.between(0, 1))), TOGGLE(GL_LIGHTING)},
        {TOGGLE(GL_CULL_FACE), STEP(glFrontFace(random_.pick({GL_CW, GL_CCW}))), STEP(objects_.change_framebuffer())},
        {TOGGLE(GL_DEPTH_TEST), TOGGLE(GL_POLYGON_OFFSET_FILL), TOGGLE(GL_LINE_SMOOTH), STEP(draw_smooth())},
        {TOGGLE(GL_LINE_SMOOTH), TOGGLE(GL_POINT_SMOOTH), STEP(glLineWidth(random_.pick({1.0F, 4.0F}))),
         STEP(glPointSize(random_.pick({1.0F, 5.0F})))},
        {TOGGLE(GL_MULTISAMPLE), STEP(objects_.change_framebuffer()), STEP(draw_smooth())},
        {TOGGLE(GL_LINE_STIPPLE), TOGGLE(GL_POLYGON_STIPPLE), STEP(glEdgeFlag(random_.between(0, 1))),
         STEP(glPolygonMode(GL_FRONT_AND_BACK, random_.pick({GL_FILL, GL_FILL, GL_LINE, GL_POINT})))},
        {TOGGLE(GL_BLEND), TOGGLE(GL_STENCIL_TEST), TOGGLE(GL_ALPHA_TEST), TOGGLE(GL_SCISSOR_TEST)},
        {TOGGLE(GL_FOG), TOGGLE(GL_COLOR_SUM), STEP(glSecondaryColor3fv(floats(0, 0.5F).data())),
         STEP(glShadeModel(random_.pick({GL_FLAT, GL_SMOOTH})))},
        {STEP(objects_.change_texture()), TOGGLE(GL_TEXTURE_2D), TOGGLE(GL_TEXTURE_GEN_S),
         STEP(glTexCoord2fv(floats(0, 1).data()))},
        {STEP(move()), TOGGLE(GL_CLIP_PLANE0), STEP(glClear(random_.pick({GL_COLOR_BUFFER_BIT, GL_DEPTH_BUFFER_BIT})))},
        {STEP(define_list()), STEP(call_list()), STEP(call_list()), STEP(glDeleteLists(random_.between(1, 2), 1))},
        {STEP(push()), STEP(pop()), STEP(draw_pushed())},
        {STEP(objects_.change_program()), STEP(objects_.set_uniforms()), STEP(set_material()), STEP(set_material())},
        {STEP(objects_.change_pipeline()), STEP(objects_.change_pipeline()), TOGGLE(GL_STENCIL_TEST)},
        {STEP(objects_.change_arb_program()), STEP(objects_.set_uniforms())},
        {STEP(objects_.change_ati_shader()), STEP(objects_.change_texture())},
        {STEP(count_drawing()),
         STEP(feed_drawing_back()),
         {"read_state()", [&] { seen_.read_state(); }},
         {"read_pixels()", [&] { seen_.read_pixels(); }}},
    };
  }

  // Raster calls.

  // Mesa draws stored vertices with the material of an earlier moment if a shader reads it, unless something flushes
  // them. A raster call does, so the run without must too.
  // And it gives a listed primitive the colour of a later one, unless some other command lies between them.
  void place_for_raster_calls() {
    if (const GLenum error = glGetError(); error != GL_NO_ERROR) seen_.record("error", error);
    if (!places_.one_in(2)) return;
    const unsigned seed = places_.between(0, 1 << 30);
    if (extra_ == Extra::kRasterCalls) {
      Random random(seed);
      do {
        raster_call(random);
      } while (random.one_in(2));
      // Such as that of a copy from a multisampled framebuffer.
      glGetError();
    } else if (compiling_) {
      glLoadName(0);
    } else if (objects_.use(&RandomShaders::reads_material)) {
      flush_vertices();
    }
  }

  void raster_call(Random& random) const {
    const auto bytes = random.bytes(256);
    switch (random.between(0, only_positions_ ? 2 : 7)) {
      case 0: return glWindowPos3f(2, random.real(0, 50), random.real(0, 1));
      case 1:
      case 2: return glRasterPos3f(-0.9F, random.real(-0.9F, 0.7F), random.real(-0.5F, 0.5F));
      case 3:
        return glDrawPixels(8, 8, random.pick({GL_RGBA, GL_DEPTH_COMPONENT, GL_STENCIL_INDEX}), GL_UNSIGNED_BYTE,
                            bytes.data());
      case 4: return glCopyPixels(random.between(0, 50), 9, 8, 8, random.pick({GL_COLOR, GL_DEPTH}));
      default: return glBitmap(8, 13, 0, 0, 0, 0, bytes.data());
    }
  }

  static void flush_vertices() {
    std::array<float, 4> ignored{};
    glGetMaterialfv(GL_FRONT, GL_DIFFUSE, ignored.data());
  }

  // Around the stale copies of current values, and the constants that an ATI shader lacks under a late fog.
  void detour() const {
    if (extra_ != Extra::kDetours) return;
    glProgramEnvParameter4fARB(GL_FRAGMENT_PROGRAM_ARB, 1, 0, 0, 0, 0);
    if (!compiling_) return flush_vertices();
    glPushAttrib(GL_CURRENT_BIT);
    glPopAttrib();
  }

  // Around a scissor that cuts between the samples of a pixel, and two faults of Mesa 22.3: no flat shading under an
  // ARB program, and stale constants in an ATI shader.
  void detour_before_drawing() const {
    if (extra_ != Extra::kDetours || compiling_) return;
    GLint samples = 0;
    glGetIntegerv(GL_SAMPLES, &samples);
    if (samples > 1) glDisable(GL_SCISSOR_TEST);
    if (glIsEnabled(GL_FRAGMENT_PROGRAM_ARB)) glShadeModel(GL_SMOOTH);
    if (glIsEnabled(GL_FRAGMENT_SHADER_ATI)) detour();
  }

  // Around the rasterizer state that is lost after smooth primitives. Deleting a shader flushes their stages.
  void detour_after_drawing() const {
    if (extra_ != Extra::kDetours || compiling_ || !(glIsEnabled(GL_LINE_SMOOTH) || glIsEnabled(GL_POINT_SMOOTH)))
      return;
    flush_vertices();
    glDeleteProgram(link_program({{GL_FRAGMENT_SHADER, "void main() {}"}}));
  }

  // Drawing.

  std::array<float, 4> floats(float low, float high) { return random_floats(random_, low, high); }

  [[nodiscard]] bool has_later_stages() const {
    return objects_.use(&RandomShaders::tessellates) || objects_.use(&RandomShaders::has_geometry_stage);
  }

  // After those stages, Mesa takes the coverage of smooth primitives from memory that nothing has written.
  void avoid_undefined_coverage() const {
    if (!has_later_stages()) return;
    glDisable(GL_LINE_SMOOTH);
    glDisable(GL_POINT_SMOOTH);
  }

  void draw() {
    avoid_undefined_coverage();
    GLenum mode = random_.pick({GL_TRIANGLES, GL_TRIANGLES, GL_QUADS, GL_LINES, GL_LINE_STRIP, GL_POINTS});
    // Mesa cuts a quad along the other diagonal if anything in its batch is clipped, and any flush ends a batch.
    if (objects_.use(&RandomShaders::has_geometry_stage) || (mode == GL_QUADS && glIsEnabled(GL_CLIP_PLANE0)))
      mode = GL_TRIANGLES;
    draw(objects_.use(&RandomShaders::tessellates) ? GL_PATCHES : mode);
  }

  void draw(GLenum mode) {
    detour_before_drawing();
    std::array<std::array<float, 4>, 4> corners{};
    for (auto& corner : corners)
      corner = {random_.real(-0.1F, 0.9F), random_.real(-0.9F, 0.9F), random_.real(-0.8F, 0.8F), 1};
    if (random_.one_in(5)) {
      glVertexPointer(4, GL_FLOAT, 0, corners.data());
      glEnableClientState(GL_VERTEX_ARRAY);
      glDrawArrays(mode, 0, 4);
      glDisableClientState(GL_VERTEX_ARRAY);
    } else {
      const bool colors_each = random_.one_in(4);
      glBegin(mode);
      for (const auto& corner : corners) {
        if (colors_each) set_color();
        glVertex3fv(corner.data());
      }
      glEnd();
    }
    detour_after_drawing();
  }

  void draw_smooth() {
    if (has_later_stages()) return;
    const bool lines = random_.one_in(2);
    glEnable(lines ? GL_LINE_SMOOTH : GL_POINT_SMOOTH);
    draw(lines ? GL_LINES : GL_POINTS);
    glDisable(lines ? GL_LINE_SMOOTH : GL_POINT_SMOOTH);
  }

  // The colour is set again afterwards, as by a program that does not know whether the pop restores it.
  void draw_pushed() {
    const auto color = floats(0, 1);
    detour();
    glPushAttrib(GL_LIGHTING_BIT);
    glColor4fv(color.data());
    draw();
    place_for_raster_calls();
    glPopAttrib();
    glColor4fv(color.data());
  }

  // State.

  void toggle(GLenum capability) {
    if (capability == GL_COLOR_MATERIAL || capability == GL_FOG) detour();
    random_.one_in(2) ? glEnable(capability) : glDisable(capability);
  }

  void set_color() { glColor4fv(floats(0, 1).data()); }

  void set_material() {
    const GLenum face = random_.pick({GL_FRONT, GL_FRONT_AND_BACK});
    const GLenum part = random_.pick({GL_DIFFUSE, GL_DIFFUSE, GL_EMISSION, GL_AMBIENT_AND_DIFFUSE});
    glMaterialfv(face, part, floats(0, 1).data());
  }

  void choose_tracked_material() {
    detour();
    glColorMaterial(GL_FRONT_AND_BACK, random_.pick({GL_DIFFUSE, GL_EMISSION, GL_AMBIENT_AND_DIFFUSE}));
  }

  // Never by enough to cross the margin's edge.
  void move() {
    const auto by = floats(-0.04F, 0.04F);
    glLoadIdentity();
    glTranslatef(by[0], by[1], by[2]);
    glScalef(1, 1 + by[3], 1);
  }

  void push() {
    detour();
    glPushAttrib(random_.pick<GLbitfield>({GL_CURRENT_BIT, GL_LIGHTING_BIT, GL_CURRENT_BIT | GL_LIGHTING_BIT,
                                           GL_ENABLE_BIT, GL_POLYGON_BIT | GL_LINE_BIT}));
  }

  void pop() {
    // Stock Mesa restores the current values only if it saw one change, and it can miss a list's change.
    if (extra_ == Extra::kDetours) glIndexi(static_cast<GLint>(seen_.log().size()) + 2);
    detour();
    glPopAttrib();
    if (extra_ == Extra::kDetours && glIsEnabled(GL_COLOR_MATERIAL)) {
      glDisable(GL_COLOR_MATERIAL);
      glEnable(GL_COLOR_MATERIAL);
    }
  }

  // A list may be called under a query, so it holds no raster call that makes fragments.
  void define_list() {
    glNewList(random_.between(1, 2), GL_COMPILE);
    compiling_ = only_positions_ = true;
    for (int count = random_.between(1, 4); count > 0; --count) {
      random_.one_in(2) ? draw(GL_TRIANGLES) : set_color();
      detour();
      place_for_raster_calls();
    }
    compiling_ = only_positions_ = false;
    glEndList();
  }

  void call_list() {
    detour();
    if (objects_.use(&RandomShaders::reads_material)) flush_vertices();
    avoid_undefined_coverage();
    detour_before_drawing();
    glCallList(random_.between(1, 2));
    // A listed position may have raised one.
    glGetError();
    detour_after_drawing();
  }

  // Queries and feedback.

  void draw_among_raster_calls(bool only_positions) {
    only_positions_ = only_positions;
    for (int i = 0; i < 2; ++i) {
      place_for_raster_calls();
      draw();
    }
    only_positions_ = false;
  }

  void count_drawing() {
    const GLenum target = random_.pick({GL_SAMPLES_PASSED, GL_PRIMITIVES_GENERATED, GL_VERTICES_SUBMITTED});
    results_.count(target, [&] { draw_among_raster_calls(target == GL_SAMPLES_PASSED); });
  }

  void feed_drawing_back() {
    // Mesa's feedback runs neither stage.
    if (has_later_stages()) return;
    results_.feed_back(GL_3D, [&] { draw_among_raster_calls(true); });
  }

  GlWindow window_{kSize, kSize};
  Random random_;
  // A generator of its own, so that all runs of a seed draw the same.
  Random places_;
  Extra extra_;
  RandomObjects objects_{random_};
  bool compiling_ = false;
  bool only_positions_ = false;
  Observations seen_;
  RandomResults results_{random_, seen_};
};

}  // namespace

Log run_random_program(unsigned seed, Extra extra, const std::set<int>& left_out) {
  return Program(seed, extra).run(left_out);
}

}  // namespace harness
