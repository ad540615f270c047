// Linked into each file of the portable archive: what LLVM, Mesa and the C++ runtime take from a glibc after 2.28.
#include <malloc.h>
#include <pthread.h>
#include <sys/random.h>

#include <cstdint>
#include <cstring>
#include <ctime>

#ifdef __x86_64__
#define RASTERPOS_FIRST_VERSION "GLIBC_2.2.5"
#elif defined(__aarch64__)
#define RASTERPOS_FIRST_VERSION "GLIBC_2.17"
#else
#define RASTERPOS_FIRST_VERSION "GLIBC_2.0"
#endif

// Each is defined here under its own name, and calls its first version. That has the same results.
#define RASTERPOS_OLD_MATH(name, parameters, arguments)                  \
  double first_##name parameters;                                        \
  __asm__(".symver first_" #name "," #name "@" RASTERPOS_FIRST_VERSION); \
  double own_##name parameters __asm__(#name);                           \
  [[gnu::visibility("hidden")]] double own_##name parameters { return first_##name arguments; }

extern "C" {

RASTERPOS_OLD_MATH(exp, (double x), (x))
RASTERPOS_OLD_MATH(log, (double x), (x))
RASTERPOS_OLD_MATH(pow, (double x, double y), (x, y))
#ifdef __i386__
#undef RASTERPOS_FIRST_VERSION
#define RASTERPOS_FIRST_VERSION "GLIBC_2.1"
#endif
RASTERPOS_OLD_MATH(log2, (double x), (x))
RASTERPOS_OLD_MATH(exp2, (double x), (x))

#pragma GCC visibility push(hidden)

// Never true, which is always safe.
char never_single_threaded __asm__("__libc_single_threaded") = 0;

void random_bytes(void* bytes, size_t count) __asm__("arc4random_buf");
void random_bytes(void* bytes, size_t count) {
  if (getrandom(bytes, count, 0) != static_cast<ssize_t>(count)) std::memset(bytes, 0, count);
}

uint32_t random_word() __asm__("arc4random");
uint32_t random_word() {
  uint32_t word = 0;
  random_bytes(&word, sizeof word);
  return word;
}

// By the wall clock. The C++ runtime looks at its own clock afterwards.
int wait_by_clock(pthread_cond_t* condition, pthread_mutex_t* mutex, clockid_t clock,
                  const timespec* end) __asm__("pthread_cond_clockwait");
int wait_by_clock(pthread_cond_t* condition, pthread_mutex_t* mutex, clockid_t clock, const timespec* end) {
  constexpr int64_t kSecond = 1'000'000'000;
  const auto nanoseconds = [](const timespec& time) { return time.tv_sec * kSecond + time.tv_nsec; };
  timespec now{};
  timespec wall{};
  clock_gettime(clock, &now);
  clock_gettime(CLOCK_REALTIME, &wall);
  const int64_t wall_end = nanoseconds(wall) + nanoseconds(*end) - nanoseconds(now);
  wall = {static_cast<time_t>(wall_end / kSecond), static_cast<long>(wall_end % kSecond)};
  return pthread_cond_timedwait(condition, mutex, &wall);
}

// Only for statistics that nobody asks LLVM for.
struct mallinfo2 no_heap_statistics() __asm__("mallinfo2");
struct mallinfo2 no_heap_statistics() { return {}; }

#pragma GCC visibility pop
}
