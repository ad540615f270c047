// What the GL-level tests share. They use only GL, GLX and OSMesa, and run under rasterpos-run.
#pragma once

// Before Xlib, whose macros take some of their names.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <cstring>
#include <memory>
#include <span>

#include "support/gl_objects.h"
#include "support/osmesa_picture.h"
#include "support/random.h"

namespace harness {

using namespace support;

using Floats = std::array<float, 4>;
using Rgb = std::array<int, 3>;

inline constexpr Rgb kBlack{0, 0, 0};
inline constexpr Rgb kWhite{255, 255, 255};
inline constexpr Rgb kRed{255, 0, 0};
inline constexpr Rgb kGreen{0, 255, 0};
inline constexpr Rgb kBlue{0, 0, 255};
inline constexpr Rgb kYellow{255, 255, 0};

// A fresh, cleared window in the default state, or under RASTERPOS_TEST_OSMESA such a picture. A test must leave no GL
// error.
class GlTest : public testing::Test {
 protected:
  GlTest();
  void TearDown() override { EXPECT_EQ(glGetError(), GL_NO_ERROR); }

  std::unique_ptr<GlWindow> window_;
  std::unique_ptr<OsmesaPicture> picture_;
};

inline auto near(const Floats& values, float tolerance = 2e-3F) {
  return testing::Pointwise(testing::FloatNear(tolerance), values);
}

MATCHER_P(about, color, "") {
  for (int i = 0; i < 3; ++i) {
    if (std::abs(arg[i] - color[i]) > 2) return false;
  }
  return true;
}

inline Floats get(GLenum name) {
  Floats values{};
  glGetFloatv(name, values.data());
  return values;
}

inline bool valid() { return get(GL_CURRENT_RASTER_POSITION_VALID)[0] != 0; }
inline Floats position() { return get(GL_CURRENT_RASTER_POSITION); }
inline Floats raster_color() { return get(GL_CURRENT_RASTER_COLOR); }
inline float raster_distance() { return get(GL_CURRENT_RASTER_DISTANCE)[0]; }

inline Floats raster_texcoord(int unit) {
  glActiveTexture(GL_TEXTURE0 + unit);
  const Floats values = get(GL_CURRENT_RASTER_TEXTURE_COORDS);
  glActiveTexture(GL_TEXTURE0);
  return values;
}

inline bool valid_at(float x, float y, float z = 0, float w = 1) {
  glRasterPos4f(x, y, z, w);
  return valid();
}

template <class T>
std::vector<T> read(GLenum format, GLenum type, int width = kSize, int height = kSize) {
  std::vector<T> pixels(static_cast<size_t>(width) * height);
  glPixelStorei(GL_PACK_ALIGNMENT, 1);
  glReadPixels(0, 0, width, height, format, type, pixels.data());
  return pixels;
}

template <class T>
T read_one(int x, int y, GLenum format, GLenum type) {
  T value{};
  glReadPixels(x, y, 1, 1, format, type, &value);
  return value;
}

inline Rgb pixel(int x, int y) {
  const auto bytes = read_one<std::array<GLubyte, 4>>(x, y, GL_RGBA, GL_UNSIGNED_BYTE);
  return {bytes[0], bytes[1], bytes[2]};
}
inline Floats float_pixel(int x, int y) { return read_one<Floats>(x, y, GL_RGBA, GL_FLOAT); }
inline float depth_at(int x, int y) { return read_one<float>(x, y, GL_DEPTH_COMPONENT, GL_FLOAT); }
inline int stencil_at(int x, int y) { return read_one<GLint>(x, y, GL_STENCIL_INDEX, GL_INT); }

// The smallest box, as x0, y0, x1 and y1, that holds every pixel that is not black. All 0 if there is none.
using Box = std::array<int, 4>;
Box lit_box(int width = kSize, int height = kSize);

// An 8 by 8 bitmap with every bit set.
void solid_glyph(float advance = 0);
// Small triangles of the current colour, which cover the viewport once.
class Mesh {
 public:
  explicit Mesh(int cells_across, float z = 0);
  void draw(int times = 1) const;

 private:
  std::vector<std::array<float, 3>> vertices_;
  std::vector<GLuint> indices_;
};
// An 8 by 8 image.
void solid_image(const Rgb& color);
void fill_window(const Rgb& color);
// Red on the left and green on the right, bound to the active unit.
GLuint red_green_texture();
GLuint make_buffer(GLenum target, const void* data, size_t size);
// Of GLSL 4.30, with the fixed-function vertex stage.
GLuint use_fragment_shader(const std::string& declarations, const std::string& body);
void use_arb_program(GLenum target, const std::string& text);

// An occlusion query changes no pixel, but the direct writers decline it.
class GeneralPathScope {
 public:
  GeneralPathScope() {
    glGenQueries(1, &query_);
    glBeginQuery(GL_SAMPLES_PASSED, query_);
  }
  ~GeneralPathScope() {
    glEndQuery(GL_SAMPLES_PASSED);
    glDeleteQueries(1, &query_);
  }
  GeneralPathScope(const GeneralPathScope&) = delete;
  GeneralPathScope& operator=(const GeneralPathScope&) = delete;

 private:
  GLuint query_ = 0;
};

// How many random sequences a property test draws.
inline unsigned seed_count() {
  const char* asked = std::getenv("RASTERPOS_TEST_SEEDS");
  return asked ? std::stoul(asked) : 8;
}

inline void set_enabled(GLenum capability, bool enabled) { enabled ? glEnable(capability) : glDisable(capability); }

}  // namespace harness
