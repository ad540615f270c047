#include "support/forks.h"

#include <pthread.h>

#include <atomic>
#include <cassert>
#include <cerrno>
#include <ctime>

#include "rasterpos/process.h"

namespace rasterpos {
namespace {

// Of threads that delay forks, and of background work.
constinit std::atomic<int> delays = 0;
constinit std::atomic<int> waiting_forks = 0;
constinit std::atomic<unsigned> forks = 0;
constinit thread_local int depth = 0;
constinit thread_local int depth_in_fork = 0;

bool try_to_delay() {
  ++delays;
  if (waiting_forks == 0) return true;
  --delays;
  return false;
}

// The program's own handlers may call GL meanwhile, so this thread counts as inside.
void before_fork() {
  ++waiting_forks;
  depth_in_fork = depth++;
  if (depth_in_fork != 0) --delays;
  wait_until([] { return delays <= 0; });
}

void leave_fork() {
  --depth;
  if (depth_in_fork != 0) ++delays;
}

void after_fork_in_parent() {
  leave_fork();
  --waiting_forks;
}

void after_fork_in_child() {
  delays = 0;
  waiting_forks = 0;
  ++forks;
  leave_fork();
}

[[gnu::constructor]] void watch_forks() { pthread_atfork(before_fork, after_fork_in_parent, after_fork_in_child); }

}  // namespace

// Either side gives up in the end. The other may be waiting for a lock of the program's, or may have crashed.
bool wait_until(bool (*is_clear)()) {
  constexpr timespec kPause{0, 100'000};
  constexpr time_t kMostSeconds = 3;
  const int program_errno = errno;
  timespec start{};
  clock_gettime(CLOCK_MONOTONIC, &start);
  bool has_cleared = is_clear();
  for (timespec now = start; !has_cleared && now.tv_sec - start.tv_sec <= kMostSeconds; has_cleared = is_clear()) {
    nanosleep(&kPause, nullptr);
    clock_gettime(CLOCK_MONOTONIC, &now);
  }
  errno = program_errno;
  return has_cleared;
}

void delay_forks() {
  if (depth++ == 0 && !try_to_delay() && !wait_until(try_to_delay)) ++delays;
}

void delay_forks_further() {
  if (depth++ == 0) ++delays;
}

void allow_forks() {
  assert(depth > 0);
  if (--depth == 0) --delays;
}

void begin_background_work() {
  assert(depth > 0);
  ++delays;
}

void end_background_work() { --delays; }

unsigned fork_count() { return forks.load(std::memory_order_relaxed); }

}  // namespace rasterpos

void rasterpos_delay_forks() { rasterpos::delay_forks(); }
void rasterpos_allow_forks() { rasterpos::allow_forks(); }
void rasterpos_begin_background_work() { rasterpos::begin_background_work(); }
void rasterpos_end_background_work() { rasterpos::end_background_work(); }
unsigned rasterpos_fork_count() { return rasterpos::fork_count(); }
