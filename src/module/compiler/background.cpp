#include "module/compiler/background.h"

#include <pthread.h>

#include <mutex>

#include "module/llvmpipe/internals.h"
#include "support/forks.h"

namespace rasterpos {
namespace {

// We do not see when the static objects of a shared LLVM are made.
#ifdef RASTERPOS_SHARED_LLVM
constexpr bool kHasOwnLlvm = false;
#else
constexpr bool kHasOwnLlvm = true;
#endif

constinit std::atomic<int> unfinished_jobs = 0;
constinit std::atomic<bool> is_exiting = false;
constinit std::atomic<bool> is_watching = false;

// It must come before any of LLVM's static objects is destroyed.
void finish_jobs() {
  if (!is_exiting.exchange(true)) wait_until([] { return unfinished_jobs <= 0; });
}

void watch_process() {
  static std::once_flag once;
  std::call_once(once, [] {
    is_watching = true;
    // For the objects that there are already.
    std::atexit([] {});
    pthread_atfork(nullptr, nullptr, [] { unfinished_jobs = 0; });
  });
}

}  // namespace

BackgroundJob::~BackgroundJob() {
  if (!task_) return;
  if (process_ != fork_count()) {
    std::free(task_);
    return;
  }
  lp_cs_tpool_drop_waiting_iterations(screen_->cs_tpool, task_);
  lp_cs_tpool_wait_for_task(screen_->cs_tpool, &task_);
  if (!has_run_) --unfinished_jobs;
}

void BackgroundJob::start() {
  if (process_.exchange(fork_count()) == fork_count()) return;
  const ForkDelay delay;
  std::free(std::exchange(task_, nullptr));
  has_run_ = false;
  const auto run = [](void* job, int /*iteration*/, lp_cs_local_mem* /*memory*/) {
    auto* self = static_cast<BackgroundJob*>(job);
    self->work_(self->data_);
    self->has_run_ = true;
    --unfinished_jobs;
  };
  ++unfinished_jobs;
  if (screen_->num_threads != 0 && kHasOwnLlvm) {
    watch_process();
    lp_lock(&screen_->cs_mutex);
    task_ = lp_cs_tpool_queue_task(screen_->cs_tpool, run, this, 1);
    lp_unlock(&screen_->cs_mutex);
  }
  if (!task_ && !has_run_) run(this, 0, nullptr);
}

bool process_is_exiting() { return is_exiting; }

}  // namespace rasterpos

// NOLINTBEGIN(bugprone-reserved-identifier): the linker's names
extern "C" int __real___cxa_atexit(void (*function)(void*), void* argument, void* library);

// Exit handlers run from the newest to the oldest, and LLVM makes some of its static objects only when it needs them.
// So each handler that this library registers after the first job has begun waits for the jobs.
extern "C" int __wrap___cxa_atexit(void (*function)(void*), void* argument, void* library) {
  struct Handler {
    void (*function)(void*);
    void* argument;
  };
  if (!rasterpos::is_watching) return __real___cxa_atexit(function, argument, library);
  auto* handler = static_cast<Handler*>(std::malloc(sizeof(Handler)));
  if (!handler) return -1;
  *handler = {function, argument};
  const auto after_jobs = [](void* data) {
    const Handler own = *static_cast<Handler*>(data);
    std::free(data);
    rasterpos::finish_jobs();
    own.function(own.argument);
  };
  return __real___cxa_atexit(after_jobs, handler, library);
}
// NOLINTEND(bugprone-reserved-identifier)
