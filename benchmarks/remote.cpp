// Scenes that load a link in different ways. For each it prints the frames a second and the kilobytes a frame.
#include <X11/Xlib-xcb.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <functional>
#include <numbers>
#include <random>

#include "support/gl_window.h"

namespace {

using namespace support;

constexpr int kWidth = 1280;
constexpr int kHeight = 720;

GLuint torus_list() {
  constexpr int kRings = 72;
  constexpr int kSides = 24;
  const GLuint list = glGenLists(1);
  glNewList(list, GL_COMPILE);
  for (int ring = 0; ring < kRings; ++ring) {
    glBegin(GL_QUAD_STRIP);
    for (int side = 0; side <= kSides; ++side) {
      for (const int edge : {ring, ring + 1}) {
        const double around = 2 * std::numbers::pi * edge / kRings;
        const double across = 2 * std::numbers::pi * side / kSides;
        const double radius = 330 + 130 * std::cos(across);
        glNormal3d(std::cos(around) * std::cos(across), std::sin(around) * std::cos(across), std::sin(across));
        glVertex3d(radius * std::cos(around), radius * std::sin(around), 130 * std::sin(across));
      }
    }
    glEnd();
  }
  glEndList();
  return list;
}

void draw_torus(GLuint torus, int degrees, bool shaded) {
  glLoadIdentity();
  glRotatef(50, 1, 0, 0);
  glRotatef(static_cast<float>(degrees), 0, 1, 0.3F);
  glPolygonMode(GL_FRONT_AND_BACK, shaded ? GL_FILL : GL_LINE);
  for (const GLenum state : {GL_LIGHTING, GL_DEPTH_TEST}) shaded ? glEnable(state) : glDisable(state);
  glColor3f(0.9F, 0.6F, 0.2F);
  glCallList(torus);
}

void draw_label(int frame) {
  glColor3f(1, 1, 1);
  glWindowPos2i(20, 20);
  print("Frame " + std::to_string(frame));
}

void draw_layout(int left) {
  glLoadIdentity();
  glTranslatef(static_cast<float>(-left), 0, 0);
  std::minstd_rand random;  // NOLINT(cert-msc32-c,cert-msc51-cpp): every frame has the same boxes
  const auto up_to = [&](int most) { return static_cast<int>(random() % most); };
  for (int box = 0; box < 6000; ++box) {
    const int x = up_to(2 * kWidth) - kWidth / 2;
    const int y = up_to(kHeight) - kHeight / 2;
    const int layer = 1 + up_to(7);
    glColor3ub(layer % 2 * 200, layer / 2 % 2 * 180, layer / 4 * 255);
    glRecti(x, y, x + 3 + up_to(40), y + 3 + up_to(12));
  }
}

void draw_noise(int frame) {
  static const std::vector<uint32_t> pixels = [] {
    std::vector<uint32_t> noise(size_t{2} * kWidth * kHeight);
    std::ranges::generate(noise, std::mt19937());
    return noise;
  }();
  glWindowPos2i(0, 0);
  glDrawPixels(kWidth, kHeight, GL_RGBA, GL_UNSIGNED_BYTE, &pixels[size_t{kWidth} * kHeight * (frame % 2)]);
}

void show(const GlWindow& window, const std::function<void()>& draw) {
  glViewport(0, 0, kWidth, kHeight);
  glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
  draw();
  window.swap();
}

void measure(const GlWindow& window, const char* name, const std::function<void(int)>& draw) {
  using Clock = std::chrono::steady_clock;
  show(window, [&] { draw(0); });
  XSync(display(), False);
  const uint64_t written = xcb_total_written(XGetXCBConnection(display()));
  const auto start = Clock::now();
  int frames = 0;
  while (frames < 3 || Clock::now() - start < std::chrono::seconds(3)) show(window, [&] { draw(++frames); });
  XSync(display(), False);
  const auto bytes = static_cast<double>(xcb_total_written(XGetXCBConnection(display())) - written);
  std::printf("%s\t%f\t%f\n", name, frames / std::chrono::duration<double>(Clock::now() - start).count(),
              bytes / frames / 1000);
}

}  // namespace

int main() try {
  const GlWindow window(kWidth, kHeight);
  window.show();
  const GLuint font = glGenLists(256);
  glXUseXFont(XLoadFont(display(), "fixed"), 0, 256, static_cast<int>(font));
  glListBase(font);
  glMatrixMode(GL_PROJECTION);
  glOrtho(-kWidth / 2.0, kWidth / 2.0, -kHeight / 2.0, kHeight / 2.0, -1000, 1000);
  glMatrixMode(GL_MODELVIEW);
  glClearColor(0.1F, 0.1F, 0.2F, 1);
  glEnable(GL_LIGHT0);
  glEnable(GL_COLOR_MATERIAL);
  const GLuint torus = torus_list();

  const auto labelled = [&](int frame) { draw_torus(torus, 0, false), draw_label(frame); };
  show(window, [&] { labelled(0); });
  XSync(display(), False);
  std::puts("First frame, with one X font");
  std::fflush(stdout);

  measure(window, "One label changes", labelled);
  measure(window, "A wireframe rotates", [&](int frame) { draw_torus(torus, frame, false); });
  measure(window, "Shaded faces rotate", [&](int frame) { draw_torus(torus, frame, true); });
  for (const GLenum state : {GL_LIGHTING, GL_DEPTH_TEST}) glDisable(state);
  measure(window, "A layout pans", [](int frame) { draw_layout(std::abs(frame % 200 - 100) * 12); });
  measure(window, "Noise", draw_noise);
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "remote: %s\n", error.what());
  return 1;
}
