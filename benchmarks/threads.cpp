// How the processor time of large meshes is shared between threads, as a Markdown table. It needs no more cores than
// two.
#include <algorithm>
#include <cmath>
#include <ctime>

#include "measure.h"
#include "meshes.h"
#include "process.h"

namespace benchmark {
namespace {

constexpr Size kSize{"1x", 1280, 720, 2000};
// On a shared machine one process can be a third slower than the next, so the least of some rounds counts.
constexpr int kRounds = 3;

double milliseconds_on(clockid_t clock) {
  timespec now{};
  clock_gettime(clock, &now);
  return 1e3 * static_cast<double>(now.tv_sec) + 1e-6 * static_cast<double>(now.tv_nsec);
}

// The mean of some frames, once the shaders have been compiled.
double processor_time(std::string_view name, clockid_t clock) {
  constexpr int kFrames = 20;
  static const support::GlWindow window(kSize.width, kSize.height);
  const std::vector<Workload> all = mesh_workloads();
  const auto frame = std::ranges::find(all, name, &Workload::name)->prepare(kSize);
  frame_milliseconds(frame);
  const double start = milliseconds_on(clock);
  for (int i = 0; i < kFrames; ++i) {
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    frame();
    glFinish();
  }
  return (milliseconds_on(clock) - start) / kFrames;
}

}  // namespace
}  // namespace benchmark

int main(int argc, char** argv) try {
  using namespace benchmark;
  if (argc == 4 && std::string_view(argv[1]) == kMeasureFlag)
    report([&] {
      return processor_time(argv[2],
                            std::string_view(argv[3]) == "caller" ? CLOCK_THREAD_CPUTIME_ID : CLOCK_PROCESS_CPUTIME_ID);
    });
  std::puts(
      "| Workload | Processor ms with 2 threads | With 16, over that | The caller's share with 16 "
      "|\n|---|--:|--:|--:|");
  for (const Workload& workload : mesh_workloads()) {
    const auto time = [&](const std::string& threads, const char* whose) {
      return in_own_process({"env", "LP_NUM_THREADS=" + threads}, {workload.name.data(), whose}).milliseconds;
    };
    double few = HUGE_VAL;
    double many = HUGE_VAL;
    double caller = HUGE_VAL;
    for (int round = 0; round < kRounds; ++round) {
      few = std::min(few, time("2", "all"));
      many = std::min(many, time("16", "all"));
      caller = std::min(caller, time("16", "caller"));
    }
    std::printf("| %s | %.1f | %.2fx | %.0f%% |\n", workload.name.data(), few, many / few, 100 * caller / many);
  }
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "threads: %s\n", error.what());
  return 1;
}
