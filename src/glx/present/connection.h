// The program's connection to an X server, which we share.
//
// Requests go through xcb, where an error comes back to us and never reaches the program's handler.
#pragma once

#include <xcb/xcb.h>

#include <atomic>
#include <map>

#include "glx/config/error.h"
#include "glx/pixels/pixel_codec.h"
#include "support/allocation.h"

namespace rasterpos::glx {

// Added to the opcode of a request that is not GLX's.
inline constexpr int kCore = 256;

class Connection {
 public:
  explicit Connection(Display* display);

  // Whoever sends requests holds one of these, and takes it before any lock of ours. Otherwise xcb could wait for
  // Xlib's socket while the thread that called XLockDisplay waits for xcb.
  //
  // As the outermost one goes, Xlib learns what we have read: events enter its queue, and a lost connection reaches the
  // program's I/O error handler.
  class Lock {
   public:
    explicit Lock(const Connection& connection);
    ~Lock();
    Lock(const Lock&) = delete;
    Lock& operator=(const Lock&) = delete;

   private:
    const Connection& connection_;
    Display* display_;
  };

  // Null once the program has closed it. Nothing may be sent then.
  [[nodiscard]] Display* display() const { return display_; }
  void mark_closed() { display_ = nullptr; }
  // Under the lock.
  [[nodiscard]] xcb_connection_t* xcb() const {
    was_used_ = true;
    return xcb_;
  }

  // Null after an error.
  template <class Reply, class Cookie>
  Allocation<Reply> reply(Reply* (*wait)(xcb_connection_t*, Cookie, xcb_generic_error_t**), Cookie cookie) const {
    xcb_generic_error_t* error = nullptr;
    Allocation<Reply> result(wait(xcb(), cookie, &error));
    std::free(error);
    return result;
  }
  // These two are for a checked request.
  [[nodiscard]] bool succeeds(xcb_void_cookie_t request) const;
  void ignore_errors(xcb_void_cookie_t request) const { xcb_discard_reply(xcb_, request.sequence); }
  void wait_for_server() const;

  [[nodiscard]] bool may_share_memory() const { return may_share_memory_; }
  void give_up_sharing_memory() { may_share_memory_ = false; }

  [[nodiscard]] ImageFormat image_format(const XVisual& visual) const;
  // In frames a second. It takes the lock itself.
  [[nodiscard]] double refresh_rate(int screen) const;

  [[nodiscard]] int first_error() const { return first_error_; }
  [[nodiscard]] int first_event() const { return first_event_; }
  // Calls the program's error handler. `request` is the minor opcode that the call would have had.
  void raise(const Error& error, int request) const;
  // Null if the code is not one of GLX's.
  [[nodiscard]] const char* error_name(int code) const;

 private:
  std::atomic<Display*> display_;
  xcb_connection_t* xcb_;
  // These three are guarded by the lock.
  mutable int lock_depth_ = 0;
  mutable bool was_used_ = false;
  mutable std::map<int, double> refresh_rates_;
  std::atomic<bool> may_share_memory_ = false;
  // The server's, if it has GLX. Else the last ones, which no server reaches.
  int opcode_ = 255;
  int first_error_ = 242;
  int first_event_ = 126;
};

}  // namespace rasterpos::glx
