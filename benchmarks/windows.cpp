// What a flush and a window cost, and what memory windows keep, at a usual size and at ten times that.
#include <algorithm>
#include <cmath>
#include <thread>

#include "measure.h"
#include "process.h"
#include "support/memory.h"

namespace benchmark {
namespace {

using support::display;
using support::resident_megabytes;

double rubber_band_microseconds(int scale) {
  constexpr int kSteps = 200;
  const auto width = static_cast<int>(1280 * std::sqrt(scale));
  const auto height = static_cast<int>(720 * std::sqrt(scale));
  const support::GlWindow window(width, height);
  window.show();
  support::project_pixels(width, height);
  glDrawBuffer(GL_FRONT);
  glClear(GL_COLOR_BUFFER_BIT);
  glEnable(GL_COLOR_LOGIC_OP);
  glLogicOp(GL_XOR);
  glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
  const auto drag = [] {
    for (int step = 0; step < kSteps; ++step) glRecti(10, 10, 50 + step % 30, 50), glFlush();
    XSync(display(), False);
  };
  drag();
  // Of all steps, so that the repaints count.
  constexpr int kDrags = 10;
  const auto start = std::chrono::steady_clock::now();
  for (int i = 0; i < kDrags; ++i) drag();
  return std::chrono::duration<double, std::micro>(std::chrono::steady_clock::now() - start).count() / kDrags / kSteps;
}

Window show_view(const support::GlWindow& parent, int x, int y, int width, int height) {
  const Window view = XCreateSimpleWindow(display(), parent.window(), x, y, width, height, 0, 0, 0);
  XMapWindow(display(), view);
  glXMakeCurrent(display(), view, parent.context());
  glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
  glXSwapBuffers(display(), view);
  return view;
}

double new_window_microseconds(int scale) {
  const int count = 100 * scale;
  const support::GlWindow table(1280, 720);
  table.show();
  const auto start = std::chrono::steady_clock::now();
  for (int cell = 0; cell < count; ++cell) show_view(table, cell % 40 * 16, cell / 40 * 16, 16, 16);
  XSync(display(), False);
  return std::chrono::duration<double, std::micro>(std::chrono::steady_clock::now() - start).count() / count;
}

double hidden_megabytes(int scale) {
  const support::GlWindow tabs(1280, 720);
  tabs.show();
  XUnmapWindow(display(), show_view(tabs, 0, 0, 1280, 720));
  const double before = resident_megabytes();
  for (int tab = 0; tab < 20 * scale; ++tab) XUnmapWindow(display(), show_view(tabs, 0, 0, 1280, 720));
  return resident_megabytes() - before;
}

// They go with their parent, so only the server knows.
double closed_megabytes(int scale) {
  const support::GlWindow main_window(1280, 720);
  const auto draw = [&] { main_window.make_current(), glClear(GL_COLOR_BUFFER_BIT), main_window.swap(); };
  draw();
  const double before = resident_megabytes();
  main_window.show();
  for (int preview = 0; preview < 20 * scale; ++preview) show_view(main_window, 0, 0, 640, 480);
  draw();
  XDestroySubwindows(display(), main_window.window());
  for (int frame = 0; frame < 40; ++frame) draw(), std::this_thread::sleep_for(std::chrono::milliseconds(50));
  return resident_megabytes() - before;
}

struct Row {
  const char* name;
  double (*measure)(int scale);
};
constexpr std::array kRows{
    Row{"A step of a rubber band, µs", rubber_band_microseconds},
    Row{"A new small window, µs", new_window_microseconds},
    Row{"Hidden tabs, MB", hidden_megabytes},
    Row{"Closed previews, MB", closed_megabytes},
};

void print_table(const std::string& launcher) {
  std::printf("| Workload | Size | The system's Mesa | Mesa's GLX | Our GLX |\n|---|---|--:|--:|--:|\n");
  const std::vector<std::vector<std::string>> commands{
      {SYSTEM_MESA_SCRIPT}, {launcher, "--driver"}, {launcher, "--preload"}};
  for (const Row& row : kRows) {
    for (const char* scale : {"1", "10"}) {
      std::printf("| %s | %sx |", row.name, scale);
      for (const std::vector<std::string>& command : commands)
        std::printf(" %.0f |", in_own_process(command, {row.name, scale}).milliseconds);
      std::puts("");
    }
  }
}

}  // namespace
}  // namespace benchmark

int main(int argc, char** argv) try {
  using namespace benchmark;
  const std::vector<std::string> words(argv + 1, argv + argc);
  if (words.size() == 1) {
    print_table(words[0]);
    return 0;
  }
  if (words.size() != 3 || words[0] != kMeasureFlag) throw std::runtime_error("usage: windows LAUNCHER");
  const auto* row = std::ranges::find(kRows, words[1], &Row::name);
  if (row == kRows.end()) throw std::runtime_error("there is no such workload");
  // Not through report(), which keeps the allocator from returning memory.
  std::printf("%f %f\n", row->measure(std::stoi(words[2])), peak_megabytes());
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "windows: %s\n", error.what());
  return 1;
}
