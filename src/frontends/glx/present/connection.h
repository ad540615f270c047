// The program's connection to an X server, which we share.
//
// Requests go through xcb, where an error comes back to us and never reaches the program's handler.
#pragma once

#include <xcb/xcb.h>

#include <atomic>
#include <chrono>
#include <deque>
#include <map>
#include <span>

#include "frontends/glx/codec/pixel_codec.h"
#include "frontends/glx/config/error.h"
#include "frontends/glx/present/shared_memory.h"
#include "frontends/wire/bitmap_format.h"
#include "frontends/x11/request_trail.h"
#include "frontends/x11/window_watch.h"
#include "support/allocation.h"
#include "xserver/stand_in_glx.h"

namespace rasterpos::glx {

using x11::Size;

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

  // What is sent while one lives does not count as the program's. It is used under the lock.
  class OwnRequests {
   public:
    explicit OwnRequests(Connection& connection) : connection_(connection) {
      connection.trail_.begin(connection.xcb());
    }
    ~OwnRequests() { connection_.trail_.end(connection_.xcb()); }
    OwnRequests(const OwnRequests&) = delete;
    OwnRequests& operator=(const OwnRequests&) = delete;

   private:
    Connection& connection_;
  };

  // Null once the program has closed it. Nothing may be sent then.
  [[nodiscard]] Display* display() const { return display_; }
  void mark_closed();
  // Under the lock.
  [[nodiscard]] xcb_connection_t* xcb() const {
    was_used_ = true;
    return xcb_;
  }

  // Null after an error.
  template <class Reply, class Cookie>
  Allocation<Reply> reply(Reply* (* /*of_this_type*/)(xcb_connection_t*, Cookie, xcb_generic_error_t**),
                          Cookie cookie) const {
    return Allocation<Reply>(static_cast<Reply*>(x11::wait_for_reply(xcb(), cookie.sequence)));
  }
  // For a checked request.
  void ignore_errors(xcb_void_cookie_t request) const { xcb_discard_reply(xcb_, request.sequence); }
  // Null if the drawable is gone. It also measures the link.
  Allocation<xcb_get_geometry_reply_t> ask_geometry(xcb_drawable_t drawable);
  // Those that are gone, in one round trip.
  [[nodiscard]] std::vector<xcb_window_t> destroyed_among(std::span<const xcb_window_t> windows) const;

  // False once it has turned out not to work.
  [[nodiscard]] bool may_share_memory() const { return !ways_to_share_.empty(); }
  std::optional<Segment> share_memory(size_t bytes);
  // At least this large, for images that the server writes. It lasts until the next call.
  std::optional<Segment> memory_for_reading(size_t bytes);
  // Tries the only way that Mesa's GLX has. It takes the lock itself.
  [[nodiscard]] bool shares_memory_by_number();
  void note_round_trip(std::chrono::steady_clock::duration taken);
  // Whether even the quickest answer took as long as it does between two buildings.
  [[nodiscard]] bool is_slow() const;

  void note_processed(uint32_t request);
  // Whether the server may be yet to process a request of the program's, as of the last OwnRequests.
  [[nodiscard]] bool has_unprocessed_requests() const { return trail_.has_unprocessed(); }
  // It grows whenever the program has sent requests between ours.
  [[nodiscard]] uint32_t interruptions() const { return trail_.interruptions(); }
  // Whether the program reads its windows' events through Xlib, and not through XCB. These two need no lock.
  void note_xlib_event() { uses_xlib_events_ = true; }
  [[nodiscard]] bool uses_xlib_events() const { return uses_xlib_events_; }
  // Keeps the queue, and the count that XCB has for it, until no more of its events can come.
  void retire(x11::EndedQueue ended, std::unique_ptr<uint32_t> event_count) noexcept;

  [[nodiscard]] ImageFormat image_format(const XVisual& visual) const;
  [[nodiscard]] wire::BitmapFormat bitmap_format() const;
  // In frames a second. It takes the lock itself.
  [[nodiscard]] double refresh_rate(int screen) const;

  [[nodiscard]] bool server_has_glx() const { return opcode_ != xserver::kStandInOpcode; }
  [[nodiscard]] int first_error() const { return first_error_; }
  [[nodiscard]] int first_event() const { return first_event_; }
  // Calls the program's error handler. `request` is the minor opcode that the call would have had.
  void raise(const Error& error, int request) const;
  // Null if the code is not one of GLX's.
  [[nodiscard]] const char* error_name(int code) const;

 private:
  struct Retired {
    x11::EndedQueue ended;
    std::unique_ptr<uint32_t> event_count;
  };

  std::atomic<Display*> display_;
  xcb_connection_t* xcb_;
  int opcode_ = xserver::kStandInOpcode;
  int first_error_ = xserver::kStandInFirstError;
  int first_event_ = xserver::kStandInFirstEvent;
  std::atomic<bool> uses_xlib_events_ = false;

  // The rest are guarded by the lock.
  mutable int lock_depth_ = 0;
  mutable bool was_used_ = false;
  mutable std::map<int, double> refresh_rates_;
  std::chrono::steady_clock::duration quickest_round_trip_;
  x11::RequestTrail trail_;
  // The oldest first.
  std::deque<Retired> retired_;
  // Those that have not failed yet, the best one last.
  std::vector<Sharing> ways_to_share_;
  std::optional<Segment> for_reading_;
};

}  // namespace rasterpos::glx
