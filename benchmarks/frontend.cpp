// What only our GLX has: colour-index mode, and what its stand-ins for Xlib cost an RGBA program.
#include <dlfcn.h>

#include <algorithm>
#include <array>

#include "measure.h"
#include "workloads.h"

namespace benchmark {
namespace {

constexpr Size kSize{"1x", 1280, 720, 2000};

double time_labels(XVisualInfo* visual) {
  const support::GlWindow window(kSize.width, kSize.height, visual);
  support::project_pixels(kSize.width, kSize.height);
  glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
  const std::vector<Workload> all = workloads();
  return frame_milliseconds(std::ranges::find(all, "labels-lists", &Workload::name)->prepare(kSize));
}

XVisualInfo* index_visual() { return support::choose_visual({GLX_DOUBLEBUFFER, GLX_DEPTH_SIZE, 24}); }

// All 256 cells are on the screen, and all change.
double time_palette_turn(int cells_in_a_call, bool flushes_each = false) {
  using support::display;
  const support::GlWindow window(kSize.width, kSize.height, index_visual());
  const Colormap colormap = XCreateColormap(display(), window.window(), window.visual()->visual, AllocAll);
  XSetWindowColormap(display(), window.window(), colormap);
  window.show();
  std::array<XColor, 256> cells{};
  const int count = cells.size();
  support::project_pixels(count, 1);
  glViewport(0, 0, kSize.width, kSize.height);
  for (int index = 0; index < count; ++index) glIndexi(index), glRecti(index, 0, index + 1, 1);
  window.swap();
  int turn = 0;
  const auto rotate = [&] {
    ++turn;
    for (unsigned long index = 0; XColor & cell : cells) {
      cell = {index, static_cast<uint16_t>((index + turn) << 8), 0, 0, DoRed, 0};
      ++index;
    }
  };
  return best_milliseconds(rotate, [&] {
    for (int first = 0; first < count; first += cells_in_a_call) {
      XStoreColors(display(), colormap, &cells[first], cells_in_a_call);
      if (flushes_each) XFlush(display());
    }
    XSync(display(), False);
  });
}

// The cheapest of the calls that the preload stands in for.
double time_points(decltype(&XDrawPoint) draw_point) {
  using support::display;
  const support::GlWindow window(kSize.width, kSize.height);
  GC gc = XCreateGC(display(), window.window(), 0, nullptr);
  window.show();
  const double time =
      best_milliseconds([] {},
                        [&] {
                          for (int i = 0; i < 100'000; ++i)
                            draw_point(display(), window.window(), gc, i % kSize.width, i % kSize.height);
                          XSync(display(), False);
                        });
  XFreeGC(display(), gc);
  return time;
}

void print_row(const char* name, const char* other, double time, double others_time) {
  std::printf("| %s | %.2f | %s | %.2f | %.2fx |\n", name, time, other, others_time, time / others_time);
}

}  // namespace
}  // namespace benchmark

int main() try {
  using namespace benchmark;
  std::printf("| Workload | ms | Compared with | Its ms | Time over that |\n|---|--:|---|--:|--:|\n");
  // First, while the process has no index visual.
  void* xlib = dlopen("libX11.so.6", RTLD_LAZY);
  const double plain = time_points(reinterpret_cast<decltype(&XDrawPoint)>(dlsym(xlib, "XDrawPoint")));
  print_row("100,000 XDrawPoint in an RGBA program", "Xlib's own function", time_points(XDrawPoint), plain);
  const double rgba = time_labels(support::usual_visual());
  print_row("labels-lists in index mode", "The same in RGBA", time_labels(index_visual()), rgba);
  const double at_once = time_palette_turn(256);
  print_row("A turn of the palette, cell by cell", "One XStoreColors", time_palette_turn(1), at_once);
  print_row("The same, with an XFlush after each cell", "One XStoreColors", time_palette_turn(1, true), at_once);
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "frontend: %s\n", error.what());
  return 1;
}
