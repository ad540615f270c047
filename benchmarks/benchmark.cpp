// Each workload on rasterpos and on stock Mesa, as a Markdown table. Arguments select by name, and by size.
#include <algorithm>
#include <cmath>
#include <cstring>

#include "measure.h"
#include "process.h"
#include "workloads.h"

namespace benchmark {
namespace {

constexpr std::array kSizes{Size{"1x", 1280, 720, 2000}, Size{"10x", 4048, 2276, 20000}};

double time_frame(const Workload& workload, const Size& size) {
  // Never closed: the process ends with the measurement.
  static const support::GlWindow window(size.width, size.height);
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

void print_row(const Workload& workload, const Size& size) {
  const std::vector<std::string> words{workload.name.data(), size.name.data()};
  Result stock = in_own_process(true, words);
  Result ours = in_own_process(false, words);
  // A slow spell of the machine would decide a close comparison. In turns, it meets both.
  const int rounds = stock.milliseconds < 2.5 * ours.milliseconds ? 3 : 1;
  for (int round = 1; round < rounds; ++round) {
    stock.milliseconds = std::min(stock.milliseconds, in_own_process(true, words).milliseconds);
    ours.milliseconds = std::min(ours.milliseconds, in_own_process(false, words).milliseconds);
  }
  std::printf("| %s | %s | %.2f | %.2f | %.1fx | ", workload.name.data(), size.name.data(), stock.milliseconds,
              ours.milliseconds, stock.milliseconds / ours.milliseconds);
  if (workload.window_fills != 0) {
    const double limit = workload.window_fills * in_own_process(false, {"memcpy", size.name.data()}).milliseconds;
    std::printf("%.1fx ", ours.milliseconds / limit);
  }
  std::printf("| %ld |\n", std::lround(ours.peak_megabytes - stock.peak_megabytes));
}

}  // namespace
}  // namespace benchmark

int main(int argc, char** argv) try {
  using namespace benchmark;
  if (argc == 4 && std::string_view(argv[1]) == kMeasureFlag) report([&] { return measure(argv[2], argv[3]); });
  std::puts("| Workload | Size | Stock, ms | Ours, ms | Speed-up | Time over memcpy's | Peak MB over stock's |");
  std::puts("|---|---|--:|--:|--:|--:|--:|");
  for (const Size& size : kSizes) {
    if (argc > 2 && size.name != argv[2]) continue;
    for (const Workload& workload : workloads()) {
      if (argc < 2 || workload.name.find(argv[1]) != std::string_view::npos) print_row(workload, size);
    }
  }
  std::printf("\nThe comparison is with %s.\n", Stock::get().name);
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "benchmark: %s\n", error.what());
  return 1;
}
