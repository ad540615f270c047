// Compiling on llvmpipe's compute threads, while the program goes on.
#pragma once

#include <atomic>

struct llvmpipe_screen;
struct lp_cs_tpool_task;

namespace rasterpos {

// The work may never be done: it stays with the parent of a fork. The process does not exit in the middle of it.
class BackgroundJob {
 public:
  using Work = void (*)(void* data);

  BackgroundJob(llvmpipe_screen* screen, Work work, void* data) : screen_(screen), work_(work), data_(data) {}
  // Waits for work that has begun.
  ~BackgroundJob();
  BackgroundJob(const BackgroundJob&) = delete;
  BackgroundJob& operator=(const BackgroundJob&) = delete;

  // Only the first call in each process counts. Without threads it does the work itself.
  void start();

 private:
  static constexpr unsigned kNotStarted = ~0U;

  llvmpipe_screen* screen_;
  Work work_;
  void* data_;
  // The count of forks at which it was started.
  std::atomic<unsigned> process_ = kNotStarted;
  lp_cs_tpool_task* task_ = nullptr;
  bool has_run_ = false;
};

// From then on, work that nothing waits for should not begin.
bool process_is_exiting();

}  // namespace rasterpos
