// Tells whether the program has sent requests that the server may not have processed. One of them could resize a
// window, whose event is then yet to come. The requests' numbers show it, whichever library sent them.
#pragma once

#include <xcb/xcb.h>

#include <optional>

namespace rasterpos::x11 {

// The numbers wrap around.
inline bool is_later(uint32_t request, uint32_t than) { return static_cast<int32_t>(request - than) > 0; }

class RequestTrail {
 public:
  // These go around our own requests.
  void begin(xcb_connection_t* xcb) {
    const uint32_t request = xcb_no_operation(xcb).sequence;
    if (request != last_own_ + 1) {
      last_foreign_ = request - 1;
      ++interruptions_;
    }
    last_own_ = request;
  }
  void end(xcb_connection_t* xcb) { last_own_ = xcb_no_operation(xcb).sequence; }

  void note_processed(uint32_t request) {
    if (last_foreign_ && !is_later(*last_foreign_, request)) last_foreign_.reset();
  }
  void note_all_processed() { last_foreign_.reset(); }
  // As of the last begin().
  [[nodiscard]] bool has_unprocessed() const { return last_foreign_.has_value(); }
  // It grows whenever the program has sent requests between ours.
  [[nodiscard]] uint32_t interruptions() const { return interruptions_; }

 private:
  uint32_t last_own_ = 0;
  uint32_t interruptions_ = 0;
  std::optional<uint32_t> last_foreign_;
};

}  // namespace rasterpos::x11
