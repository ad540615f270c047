/* The hooks through which Mesa's GLX and EGL learn a drawable's size. Each takes a null watch too. */
#ifndef RASTERPOS_SIZE_WATCH_H
#define RASTERPOS_SIZE_WATCH_H

#ifdef __cplusplus
#include <cstdint>
extern "C" {
#else
#include <stdbool.h>
#include <stdint.h>
#endif

struct rasterpos_size_watch;
struct xcb_connection_t;

/* XCB counts the drawable's events in `event_count`, until the watch ends. Null if memory ran out. */
struct rasterpos_size_watch* rasterpos_watch_size(struct xcb_connection_t* connection, uint32_t drawable,
                                                  uint32_t* event_count);
void rasterpos_end_size_watch(struct rasterpos_size_watch* watch);

/* Waits for the server only if its events may not have told all. False if the drawable is gone. */
bool rasterpos_watched_size(struct rasterpos_size_watch* watch, int* width, int* height);

/* These go around the requests that show a frame. The first waits while the server is two frames behind. */
void rasterpos_begin_own_requests(struct rasterpos_size_watch* watch);
void rasterpos_end_own_requests(struct rasterpos_size_watch* watch, bool has_waited_for_them);

#ifdef __cplusplus
}
#endif

#endif
