// The frames that have been sent, and that the server has not yet drawn.
//
// Each is followed by a question for the drawable's size. Its answer, which is read later, shows that the frame has
// arrived. All of this is used under the connection's lock.
#pragma once

#include <deque>

#include "frontends/glx/present/connection.h"

namespace rasterpos::glx {

struct Size {
  int width = 0;
  int height = 0;
  bool operator==(const Size&) const = default;
};

class FramesInFlight {
 public:
  FramesInFlight(Connection& connection, xcb_drawable_t target) : connection_(connection), target_(target) {}
  ~FramesInFlight() { forget(); }
  FramesInFlight(const FramesInFlight&) = delete;
  FramesInFlight& operator=(const FramesInFlight&) = delete;

  // Waits until another may be sent. With more than two, what the user sees would lag behind the mouse.
  void make_room();
  void add();
  // From the newest answer since the last call. It does not wait.
  std::optional<Size> take_reported_size();
  // For when a later request has been answered.
  void forget();

 private:
  void note(const xcb_get_geometry_reply_t* answer);

  Connection& connection_;
  xcb_drawable_t target_;
  std::deque<xcb_get_geometry_cookie_t> questions_;
  std::optional<Size> reported_size_;
};

}  // namespace rasterpos::glx
