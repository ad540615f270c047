// A batch job through our libOSMesa and through the system's, as a Markdown table.
#include <algorithm>
#include <cmath>

#include "measure.h"
#include "process.h"
#include "support/osmesa_picture.h"
#include "workloads.h"

namespace benchmark {
namespace {

constexpr Size kSize{"1x", 1280, 720, 2000};
constexpr const char* kOnce = "once";

// The whole of it counts: the clear, the labels, and the copy into the caller's buffer.
double measure(std::string_view name, bool once) {
  static const support::OsmesaPicture picture(kSize.width, kSize.height);
  support::project_pixels(kSize.width, kSize.height);
  glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
  const std::vector<Workload> all = workloads();
  const std::function<void()> draw = std::ranges::find(all, name, &Workload::name)->prepare(kSize);
  const auto frame = [&] { glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT), draw(), glFinish(); };
  return once ? (frame(), 0) : best_milliseconds([] {}, frame);
}

void print_row(const char* title, const std::function<Result(bool system)>& run) {
  const Result system = run(true);
  const Result ours = run(false);
  std::printf("| %s | %.2f | %.2f | %.1fx | %ld |\n", title, system.milliseconds, ours.milliseconds,
              system.milliseconds / ours.milliseconds, std::lround(ours.peak_megabytes - system.peak_megabytes));
}

Result in_process(bool system, const std::vector<std::string>& words) {
  const std::vector<std::string> outside{"env", "-u", "LD_LIBRARY_PATH", "-u", "LD_PRELOAD"};
  return in_own_process(system ? outside : std::vector<std::string>{"env"}, words);
}

Result first_picture(bool system) {
  Result result;
  result.milliseconds = best_milliseconds([] {}, [&] { result = in_process(system, {"labels-lists", kOnce}); });
  return result;
}

}  // namespace
}  // namespace benchmark

int main(int argc, char** argv) try {
  using namespace benchmark;
  if (argc >= 3 && std::string_view(argv[1]) == kMeasureFlag) report([&] { return measure(argv[2], argc > 3); });
  std::puts("| Workload | The system's, ms | Ours, ms | Speed-up | Peak MB over the system's |\n|---|--:|--:|--:|--:|");
  for (const char* name : {"labels-lists", "labels-glut", "frame-faces-lit", "frame-large-glsl"})
    print_row(name, [&](bool system) { return in_process(system, {name}); });
  print_row("From start to the first picture", first_picture);
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "osmesa: %s\n", error.what());
  return 1;
}
