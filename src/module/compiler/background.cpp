#include "module/compiler/background.h"

#include <pthread.h>

#include <mutex>

#include "module/llvmpipe/internals.h"
#include "support/forks.h"

namespace rasterpos {
namespace {

constinit std::atomic<int> unfinished_jobs = 0;
constinit std::atomic<bool> is_exiting = false;

// LLVM's static objects are destroyed after this, as they were made before it was registered.
void finish_jobs() {
  is_exiting = true;
  wait_until([] { return unfinished_jobs <= 0; });
}

void watch_process() {
  static std::once_flag once;
  std::call_once(once, [] {
    std::atexit(finish_jobs);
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
  if (screen_->num_threads != 0) {
    watch_process();
    lp_lock(&screen_->cs_mutex);
    task_ = lp_cs_tpool_queue_task(screen_->cs_tpool, run, this, 1);
    lp_unlock(&screen_->cs_mutex);
  }
  if (!task_ && !has_run_) run(this, 0, nullptr);
}

bool process_is_exiting() { return is_exiting; }

}  // namespace rasterpos
