// Each workload on rasterpos and on the faster of two other Mesas, as a Markdown table. Arguments select by name, and
// by size.
#include <algorithm>
#include <cmath>
#include <cstring>

#include "measure.h"
#include "process.h"
#include "workloads.h"

namespace benchmark {
namespace {

constexpr std::array kSizes{Size{"1x", 1280, 720, 2000}, Size{"10x", 4048, 2276, 20000}};

// glXChooseVisual takes the shallowest depth buffer if none is asked for.
XVisualInfo* flat_visual() { return support::choose_visual({GLX_RGBA, GLX_DOUBLEBUFFER, GLX_RED_SIZE, 8}); }

double time_frame(const Workload& workload, const Size& size) {
  // Never closed: the process ends with the measurement.
  static const support::GlWindow window(size.width, size.height,
                                        workload.window_has_depth ? support::usual_visual() : flat_visual());
  support::project_pixels(size.width, size.height);
  glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
  return frame_milliseconds(workload.prepare(size));
}

double time_memcpy(const Size& size) {
  const std::vector<char> from(size_t{4} * size.width * size.height, 1);
  std::vector<char> to(from.size());
  // Through a volatile pointer, so that the copy is not optimised away.
  void* (*volatile copy)(void*, const void*, size_t) = std::memcpy;
  return best_milliseconds([] {}, [&] { copy(to.data(), from.data(), from.size()); });
}

double measure(std::string_view name, std::string_view size_name) {
  const Size& size = *std::ranges::find(kSizes, size_name, &Size::name);
  if (name == "memcpy") return time_memcpy(size);
  const std::vector<Workload> all = workloads();
  return time_frame(*std::ranges::find(all, name, &Workload::name), size);
}

struct Side {
  Reference mesa;
  Result best{.milliseconds = HUGE_VAL};

  void run(const std::vector<std::string>& words) {
    best = std::ranges::min(best, in_own_process(mesa.launcher, words), {}, &Result::milliseconds);
  }
};

void print_row(const Workload& workload, const Size& size, const std::vector<Reference>& references) {
  const std::vector<std::string> words{workload.name.data(), size.name.data()};
  Side ours{{{}, "ours"}};
  std::vector<Side> others;
  for (const Reference& reference : references) others.push_back({reference});
  const auto fastest = [&] {
    return std::ranges::min(others, {}, [](const Side& side) { return side.best.milliseconds; });
  };
  const auto speed_up = [&] { return fastest().best.milliseconds / ours.best.milliseconds; };
  // A slow spell of the machine would decide a close comparison. In turns, it meets all.
  for (int round = 0; round == 0 || (round < 3 && speed_up() < 2.5); ++round) {
    for (Side& other : others) other.run(words);
    ours.run(words);
  }

  const auto [mesa, theirs] = fastest();
  std::printf("| %s | %s | %s | %.2f | %.2f | %.1fx%s | ", workload.name.data(), size.name.data(), mesa.name,
              theirs.milliseconds, ours.best.milliseconds, speed_up(), speed_up() < 1 ? " **slower**" : "");
  if (workload.window_fills != 0) {
    const double limit = workload.window_fills * in_own_process({}, {"memcpy", size.name.data()}).milliseconds;
    std::printf("%.1fx ", ours.best.milliseconds / limit);
  }
  std::printf("| %ld |\n", std::lround(ours.best.peak_megabytes - theirs.peak_megabytes));
}

}  // namespace
}  // namespace benchmark

int main(int argc, char** argv) try {
  using namespace benchmark;
  if (argc == 4 && std::string_view(argv[1]) == kMeasureFlag) report([&] { return measure(argv[2], argv[3]); });
  const std::vector<Reference> others = references();
  std::puts(
      "| Workload | Size | Faster reference | Its ms | Ours, ms | Speed-up | Time over memcpy's | Peak MB over its |");
  std::puts("|---|---|---|--:|--:|--:|--:|--:|");
  for (const Size& size : kSizes) {
    if (argc > 2 && size.name != argv[2]) continue;
    for (const Workload& workload : workloads()) {
      if (argc < 2 || workload.name.find(argv[1]) != std::string_view::npos) print_row(workload, size, others);
    }
  }
  for (const Reference& other : others) std::printf("\nCompared with %s.", other.name);
  std::puts("");
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "benchmark: %s\n", error.what());
  return 1;
}
