// The first use of new shaders with an empty shader cache, on rasterpos and on the other Mesas, as a Markdown table.
#include <algorithm>
#include <chrono>
#include <cmath>

#include "process.h"

namespace benchmark {
namespace {

constexpr int kSide = 256;

void light() {
  glEnable(GL_LIGHTING);
  glEnable(GL_LIGHT0);
}

void lit_position() {
  light();
  glRasterPos2f(0, 0);
}

void lit_square() {
  light();
  glRectf(-1, -1, 1, 1);
}

void ten_programs() {
  for (int lights = 1; lights <= 10; ++lights) {
    const std::string fragment = "#version 120\n const int lights = " + std::to_string(lights) + R"(;
        varying vec3 normal;
        void main() {
          vec4 color = vec4(0);
          for (int i = 0; i < lights; ++i)
            color += pow(max(dot(normalize(normal), gl_LightSource[i / 2].halfVector.xyz), 0.0), 9.0 + i) * gl_Color;
          gl_FragColor = color;
        })";
    support::use_program({{GL_VERTEX_SHADER,
                           "varying vec3 normal; void main() { normal = gl_NormalMatrix * gl_Normal;"
                           "gl_FrontColor = gl_Color; gl_Position = ftransform(); }"},
                          {GL_FRAGMENT_SHADER, fragment}});
    glRectf(-1, -1, 1, 1);
  }
}

struct Start {
  std::string_view name;
  void (*draw)();
};
constexpr std::array kStarts{Start{"A lit raster position", lit_position}, Start{"A lit square", lit_square},
                             Start{"Ten GLSL programs, a square each", ten_programs}};

double measure(std::string_view name) {
  static const support::GlWindow window(kSide, kSide);
  glClear(GL_COLOR_BUFFER_BIT);
  glFinish();
  const auto start = std::chrono::steady_clock::now();
  std::ranges::find(kStarts, name, &Start::name)->draw();
  glFinish();
  return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count();
}

double best_milliseconds(std::vector<std::string> launcher, const Start& start) {
  launcher.insert(launcher.begin(), {"env", "MESA_SHADER_CACHE_DISABLE=true"});
  double best = HUGE_VAL;
  for (int round = 0; round < 5; ++round)
    best = std::min(best, in_own_process(launcher, {start.name.data()}).milliseconds);
  return best;
}

}  // namespace
}  // namespace benchmark

int main(int argc, char** argv) try {
  using namespace benchmark;
  if (argc == 3 && std::string_view(argv[1]) == kMeasureFlag) report([&] { return measure(argv[2]); });
  std::puts("| First use | Faster reference | Its ms | Ours, ms | Speed-up |\n|---|---|--:|--:|--:|");
  for (const Start& start : kStarts) {
    std::pair fastest(HUGE_VAL, std::string_view());
    for (const Reference& other : references())
      fastest = std::min(fastest, {best_milliseconds(other.launcher, start), other.name});
    const double ours = best_milliseconds({}, start);
    std::printf("| %s | %s | %.1f | %.1f | %.1fx%s |\n", start.name.data(), fastest.second.data(), fastest.first, ours,
                fastest.first / ours, fastest.first < ours ? " **slower**" : "");
  }
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "first-frame: %s\n", error.what());
  return 1;
}
