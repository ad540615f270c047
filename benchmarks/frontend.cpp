// What the preload's GLX adds: colour-index text, and a swap's traffic. Run it on a server without MIT-SHM.
#include <X11/Xlib-xcb.h>

#include <algorithm>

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

void print_traffic() {
  const support::GlWindow window(kSize.width, kSize.height);
  window.show();
  glListBase(support::fixed_font_lists());
  xcb_connection_t* connection = XGetXCBConnection(support::display());
  std::puts("| Frame | Bytes sent | Of a whole frame's | Round trips |\n|---|--:|--:|--:|");
  for (int frame = 0; frame < 4; ++frame) {
    const uint64_t sent = xcb_total_written(connection);
    const uint64_t received = xcb_total_read(connection);
    glViewport(0, 0, kSize.width, kSize.height);
    glClearColor(frame == 2 || frame == 3 ? 0.5F : 0.25F, 0, 0, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glWindowPos2i(500, 300);
    support::print("Frame " + std::to_string(frame));
    window.swap();
    if (frame < 2) continue;
    // Each of these replies has the least size.
    constexpr uint64_t kReplyBytes = 32;
    const auto bytes = static_cast<double>(xcb_total_written(connection) - sent);
    std::printf("| %s | %.0f | %.2f%% | %d |\n", frame == 2 ? "All of it changes" : "One label changes", bytes,
                100 * bytes / (4.0 * kSize.width * kSize.height),
                static_cast<int>((xcb_total_read(connection) - received) / kReplyBytes));
  }
}

}  // namespace
}  // namespace benchmark

int main() try {
  using namespace benchmark;
  const double rgba = time_labels(support::usual_visual());
  const double index = time_labels(support::choose_visual({GLX_DOUBLEBUFFER, GLX_DEPTH_SIZE, 24}));
  std::printf("| Workload | RGBA, ms | Index mode, ms | Time over RGBA's |\n|---|--:|--:|--:|\n");
  std::printf("| labels-lists | %.2f | %.2f | %.2fx |\n\n", rgba, index, index / rgba);
  print_traffic();
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "frontend: %s\n", error.what());
  return 1;
}
