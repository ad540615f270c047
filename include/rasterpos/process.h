/* The hooks that concern the program's process, and apply to every kind of context. No library exports them. */
#ifndef RASTERPOS_PROCESS_H
#define RASTERPOS_PROCESS_H

#ifdef __cplusplus
#include <cstdint>
extern "C" {
#else
#include <stdint.h>
#endif

/* If the thread has float traps unmasked, its next GL calls mask them while they run. It must have a context. */
void rasterpos_watch_float_traps(void);

/* Reports that glFinish has handed all drawing to the window system. */
void rasterpos_finished(void);

/* Waits until a window's last frame has been shown for `interval` sixtieths of a second. `last_swap` starts as 0. */
void rasterpos_pace_swap(int64_t* last_swap, int interval);

/* For the end of GL_VERSION. */
const char* rasterpos_version(void);

/* How many of the process's processors its job may keep busy. Only the first call takes time. */
int rasterpos_usable_cpus(void);

/* As their namesakes in src/support/forks.h. */
__attribute__((visibility("hidden"))) void rasterpos_delay_forks(void);
__attribute__((visibility("hidden"))) void rasterpos_allow_forks(void);
void rasterpos_begin_background_work(void);
void rasterpos_end_background_work(void);
unsigned rasterpos_fork_count(void);

/* Adds to the counters of what passes between GL and the X server. */
void rasterpos_count_traffic(unsigned frames, uint64_t bytes, unsigned round_trips);

#ifdef __cplusplus
}
#endif

#endif
