#include "gl/random/lists.h"

#include "gl/random/observations.h"
#include "gl/random/step.h"
#include "support/gl_objects.h"
#include "support/random.h"

namespace harness {
namespace {

using namespace support;

constexpr int kLists = 12;
constexpr int kStepsInList = 6;

class Calls {
 public:
  explicit Calls(unsigned seed) : random_(seed) {
    clear();
    glEnable(GL_LIGHT0);
    if (random_.one_in(2)) glEnable(GL_LIGHTING);
    if (random_.one_in(3)) glEnable(GL_COLOR_MATERIAL);
  }

  Log run(Listing listing, const std::set<int>& left_out) {
    const Theme steps{STEP(draw()),
                      STEP(draw()),
                      STEP(draw()),
                      STEP(draw_from_arrays()),
                      STEP(draw_from_arrays()),
                      STEP(set_some_value()),
                      STEP(set_material()),
                      STEP(set_shade_model()),
                      STEP(draw_pushed()),
                      TOGGLE(GL_COLOR_MATERIAL)};
    Random chooser = random_;
    for (int list = 0; list < kLists; ++list) {
      if (listing != Listing::kNone)
        glNewList(1, listing == Listing::kCompileThenCall ? GL_COMPILE : GL_COMPILE_AND_EXECUTE);
      for (int number = list * kStepsInList; number < (list + 1) * kStepsInList; ++number)
        take_step(steps, number, left_out, chooser, random_, seen_);
      if (listing != Listing::kNone) glEndList();
      if (listing == Listing::kCompileThenCall) glCallList(1);
      seen_.read_state();
      seen_.read_pixels();
      seen_.record("error", glGetError());
    }
    return seen_.log();
  }

 private:
  // Few, so that a call often repeats the value that an earlier one set.
  std::array<float, 4> value() {
    const float level = random_.pick({0.25F, 0.75F});
    return {level, 1 - level, random_.pick({0.5F, 1.0F}), 1};
  }

  std::array<float, 4> place() { return {random_.real(-0.3F, 0.9F), random_.real(-0.9F, 0.9F), 0, 1}; }

  void toggle(GLenum capability) { random_.one_in(2) ? glEnable(capability) : glDisable(capability); }
  void set_material() { glMaterialfv(GL_FRONT, random_.pick({GL_DIFFUSE, GL_EMISSION}), value().data()); }
  void set_shade_model() { glShadeModel(random_.pick({GL_FLAT, GL_SMOOTH})); }

  void set_some_value() {
    switch (random_.between(0, 4)) {
      case 0: return glNormal3fv(value().data());
      case 1: return glTexCoord2fv(value().data());
      // Not the diffuse colour: GL_COLOR_MATERIAL may own it, and Mesa settles that only at glEnd.
      case 2: return glMaterialfv(GL_FRONT, GL_EMISSION, value().data());
      default: return glColor4fv(value().data());
    }
  }

  void draw() {
    glBegin(random_.pick(
        {GL_POINTS, GL_LINES, GL_LINE_STRIP, GL_LINE_LOOP, GL_TRIANGLES, GL_TRIANGLE_STRIP, GL_TRIANGLE_FAN}));
    for (int count = random_.pick({0, 6, 6, 6}); count > 0; --count) {
      while (random_.one_in(5)) set_some_value();
      glVertex3fv(place().data());
    }
    while (random_.one_in(3)) set_some_value();
    glEnd();
  }

  void draw_from_arrays() {
    const std::array places{place(), place(), place()};
    const std::array values{value(), value(), value()};
    glVertexPointer(3, GL_FLOAT, sizeof places[0], places.data());
    glColorPointer(4, GL_FLOAT, 0, values.data());
    glEnableClientState(GL_VERTEX_ARRAY);
    random_.one_in(2) ? glEnableClientState(GL_COLOR_ARRAY) : glDisableClientState(GL_COLOR_ARRAY);
    glDrawArrays(GL_TRIANGLES, 0, 3);
  }

  void draw_pushed() {
    glPushAttrib(GL_CURRENT_BIT | GL_LIGHTING_BIT);
    set_shade_model();
    set_material();
    set_some_value();
    draw();
    glPopAttrib();
  }

  GlWindow window_{kSize, kSize};
  Random random_;
  Observations seen_;
};

}  // namespace

Log run_random_calls(unsigned seed, Listing listing, const std::set<int>& left_out) {
  return Calls(seed).run(listing, left_out);
}

}  // namespace harness
