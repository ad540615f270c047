// Scenes that load a link in different ways. For the one that is named, it prints the swaps and the seconds they took.
#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <functional>
#include <map>
#include <numbers>
#include <random>

#include "support/gl_window.h"

namespace {

using namespace support;

constexpr int kWidth = 1280;
constexpr int kHeight = 720;

GLuint torus_list(bool has_colors) {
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
        if (has_colors)
          glColor3d(0.5 + std::sin(3 * around) / 2, 0.5 + std::cos(2 * across) / 2, 0.5 - std::sin(around) / 2);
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
  static const GLuint font = [] {
    const GLuint lists = glGenLists(256);
    glXUseXFont(XLoadFont(display(), "fixed"), 0, 256, static_cast<int>(lists));
    return lists;
  }();
  glListBase(font);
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
  glDrawPixels(kWidth, kHeight, GL_RGBA, GL_UNSIGNED_BYTE, &pixels[frame * size_t{200'003} % (pixels.size() / 2)]);
}

void show(const GlWindow& window, const std::function<void()>& draw) {
  glViewport(0, 0, kWidth, kHeight);
  glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
  draw();
  window.swap();
}

void measure(const GlWindow& window, const std::function<void(int)>& draw) {
  using Clock = std::chrono::steady_clock;
  const auto start = Clock::now();
  int frames = 0;
  while (frames < 1 || Clock::now() - start < std::chrono::seconds(3)) show(window, [&] { draw(++frames); });
  XSync(display(), False);
  std::printf("%d %f\n", frames, std::chrono::duration<double>(Clock::now() - start).count());
}

}  // namespace

int main(int argc, char** argv) try {
  const std::string scene = argc == 2 ? argv[1] : "";
  const GlWindow window(kWidth, kHeight);
  window.show();
  glMatrixMode(GL_PROJECTION);
  glOrtho(-kWidth / 2.0, kWidth / 2.0, -kHeight / 2.0, kHeight / 2.0, -1000, 1000);
  glMatrixMode(GL_MODELVIEW);
  glClearColor(0.1F, 0.1F, 0.2F, 1);
  glEnable(GL_LIGHT0);
  glEnable(GL_COLOR_MATERIAL);
  const GLuint torus = torus_list(scene == "facets");
  if (scene == "facets") glShadeModel(GL_FLAT);

  const auto labelled = [&](int frame) { draw_torus(torus, 0, false), draw_label(frame); };
  const auto shaded = [&](int frame) { draw_torus(torus, frame, true); };
  const std::map<std::string, std::function<void(int)>> scenes{
      {"first", labelled},
      {"label", labelled},
      {"wireframe", [&](int frame) { draw_torus(torus, frame, false); }},
      {"layout", [](int frame) { draw_layout(std::abs(frame % 200 - 100) * 12); }},
      {"faces", shaded},
      {"facets", shaded},
      {"noise", draw_noise},
  };
  if (!scenes.contains(scene)) throw std::runtime_error("name a scene; remote.py lists them");
  show(window, [&] { scenes.at(scene)(0); });
  XSync(display(), False);
  if (scene != "first") measure(window, scenes.at(scene));
  // Closing the window would first send its exact pixels.
  std::exit(0);
} catch (const std::exception& error) {
  std::fprintf(stderr, "remote: %s\n", error.what());
  return 1;
}
