// A child of fork has only one thread. So a fork waits until no other is in the middle of what the child may need.
// Each library has its own copy of this, and one that depends on another is waited for first.
#pragma once

#include <mutex>

namespace rasterpos {

// A fork in another thread waits for the second of these. They nest.
void delay_forks();
void allow_forks();

// The same for work that another thread ends. The first is called while forks are delayed.
void begin_background_work();
void end_background_work();

// As delay_forks(), inside background work. A fork is waiting for that, so this does not wait for the fork.
void delay_forks_further();

// False if that takes more than a few seconds.
bool wait_until(bool (*is_clear)());

// It is greater in a child than in its parent.
unsigned fork_count();

class ForkDelay {
 public:
  ForkDelay() { delay_forks(); }
  explicit ForkDelay(bool is_in_background_work) { is_in_background_work ? delay_forks_further() : delay_forks(); }
  ~ForkDelay() { allow_forks(); }
  ForkDelay(const ForkDelay&) = delete;
  ForkDelay& operator=(const ForkDelay&) = delete;
};

// No fork leaves it held. Its holder must not wait for the program, or for an X server.
class ForkSafeMutex {
 public:
  void lock() {
    delay_forks();
    mutex_.lock();
  }
  void unlock() {
    mutex_.unlock();
    allow_forks();
  }

 private:
  std::mutex mutex_;
};

}  // namespace rasterpos
