// What only the preload's GLX has: colour-index text, beside the same in RGBA.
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

}  // namespace
}  // namespace benchmark

int main() try {
  using namespace benchmark;
  const double rgba = time_labels(support::usual_visual());
  const double index = time_labels(support::choose_visual({GLX_DOUBLEBUFFER, GLX_DEPTH_SIZE, 24}));
  std::printf("| Workload | RGBA, ms | Index mode, ms | Time over RGBA's |\n|---|--:|--:|--:|\n");
  std::printf("| labels-lists | %.2f | %.2f | %.2fx |\n", rgba, index, index / rgba);
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "frontend: %s\n", error.what());
  return 1;
}
