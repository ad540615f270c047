// What the tests of OSMesa's interface share. They are linked to libOSMesa alone.
#pragma once

#define GL_GLEXT_PROTOTYPES
#include <GL/osmesa.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <array>
#include <memory>
#include <vector>

namespace osmesa_tests {

inline constexpr GLuint kRed = 0xff0000ff;
inline constexpr GLuint kGreen = 0xff00ff00;
inline constexpr GLuint kUntouched = 0x5a5a5a5a;

struct Destroy {
  void operator()(OSMesaContext context) const { OSMesaDestroyContext(context); }
};
using Context = std::unique_ptr<osmesa_context, Destroy>;

// Of RGBA bytes, and current once it is made.
struct Picture {
  explicit Picture(int side = 8, OSMesaContext made = OSMesaCreateContext(OSMESA_RGBA, nullptr))
      : size(side), pixels(static_cast<size_t>(side) * side, kUntouched), context(made) {
    EXPECT_TRUE(bind());
  }
  [[nodiscard]] bool bind() {
    return OSMesaMakeCurrent(context.get(), pixels.data(), GL_UNSIGNED_BYTE, size, size) != GL_FALSE;
  }

  int size;
  std::vector<GLuint> pixels;
  Context context;
};

inline void clear_to(GLuint color) {
  const auto channel = [&](int index) { return static_cast<float>(color >> (8 * index) & 0xff) / 255; };
  glClearColor(channel(0), channel(1), channel(2), channel(3));
  glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
}

inline void dot_at(int x, int y) {
  const GLubyte one_bit = 0x80;
  glWindowPos2i(x, y);
  glBitmap(1, 1, 0, 0, 0, 0, &one_bit);
}

inline int value_of(int name) {
  int value = -1;
  OSMesaGetIntegerv(name, &value);
  return value;
}

inline int gl_value_of(GLenum name) {
  int value = -1;
  glGetIntegerv(name, &value);
  return value;
}

inline bool release() { return OSMesaMakeCurrent(nullptr, nullptr, 0, 0, 0) != GL_FALSE; }

}  // namespace osmesa_tests
