// Counts how often the process waits for an answer of the X server, by standing in front of XCB. The program must
// export its symbols, and only one of its files may include this.
#pragma once

#include <dlfcn.h>
#include <xcb/xcbext.h>

#include <atomic>

namespace support {
inline std::atomic<int> server_waits = 0;
}

#define COUNTING_WAIT(name) (++support::server_waits, reinterpret_cast<decltype(&(name))>(dlsym(RTLD_NEXT, #name)))

// NOLINTBEGIN(misc-definitions-in-headers,readability-inconsistent-declaration-parameter-name)
void* xcb_wait_for_reply(xcb_connection_t* connection, unsigned request, xcb_generic_error_t** error) {
  return COUNTING_WAIT(xcb_wait_for_reply)(connection, request, error);
}

void* xcb_wait_for_reply64(xcb_connection_t* connection, uint64_t request, xcb_generic_error_t** error) {
  return COUNTING_WAIT(xcb_wait_for_reply64)(connection, request, error);
}

xcb_generic_error_t* xcb_request_check(xcb_connection_t* connection, xcb_void_cookie_t request) {
  return COUNTING_WAIT(xcb_request_check)(connection, request);
}
// NOLINTEND(misc-definitions-in-headers,readability-inconsistent-declaration-parameter-name)
