// Timing a frame, and running this same program again on Mesa's own code for comparison.
#pragma once

#include <malloc.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <functional>
#include <stdexcept>

#include "support/gl_window.h"

namespace benchmark {

// The best of the runs that fit into half a second, and of at least three. `prepare` is not timed.
inline double best_milliseconds(const std::function<void()>& prepare, const std::function<void()>& run) {
  using Clock = std::chrono::steady_clock;
  const auto end = Clock::now() + std::chrono::milliseconds(500);
  double best = 1e30;
  for (int count = 0; count < 3 || Clock::now() < end; ++count) {
    prepare();
    const auto start = Clock::now();
    run();
    best = std::min(best, std::chrono::duration<double, std::milli>(Clock::now() - start).count());
  }
  return best;
}

inline double frame_milliseconds(const std::function<void()>& frame) {
  return best_milliseconds([] { glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT), glFinish(); },
                           [&] { frame(), glFinish(); });
}

struct Result {
  double milliseconds = 0;
  double peak_megabytes = 0;
};

// `measure` runs in a child, which opens its own display. The caller has not used GL or X yet.
inline Result in_own_process(bool stock, const std::function<double()>& measure) {
  std::array<int, 2> ends{};
  if (pipe(ends.data()) != 0) throw std::runtime_error("cannot make a pipe");
  std::fflush(stdout);
  const pid_t child = fork();
  Result result;
  if (child == 0) {
    // Else stock can spend most of a frame getting back memory that it has just returned to the kernel.
    mallopt(M_TRIM_THRESHOLD, 1 << 30);
    mallopt(M_MMAP_THRESHOLD, 32 << 20);
    if (stock) setenv("RASTERPOS_DEBUG", "stock", 1);
    result.milliseconds = measure();
    _exit(write(ends[1], &result, sizeof result) == sizeof result && glGetError() == GL_NO_ERROR ? 0 : 1);
  }
  close(ends[1]);
  const bool answered = read(ends[0], &result, sizeof result) == sizeof result;
  close(ends[0]);
  int status = 0;
  rusage usage{};
  if (wait4(child, &status, 0, &usage) != child || status != 0 || !answered)
    throw std::runtime_error("a measurement failed");
  result.peak_megabytes = static_cast<double>(usage.ru_maxrss) / 1024;
  return result;
}

}  // namespace benchmark
