// Puts frames into a window or a pixmap of a server that shares no memory with us, for our GLX and for EGL.
//
// It chooses what each swap becomes: an exact frame, a rough one, or one that waits for the link.
// docs/developers/remote.md has the rules.
#pragma once

#include "frontends/remote/pacer.h"
#include "frontends/remote/refresher.h"

namespace rasterpos::remote {

// One thread uses it at a time. All but the destructor need the connection to be open.
class WirePresenter {
 public:
  WirePresenter(Destination destination, x11::WindowWatch& watch);
  ~WirePresenter();
  WirePresenter(const WirePresenter&) = delete;
  WirePresenter& operator=(const WirePresenter&) = delete;

  // `changed` holds all that differs from the last frame. The whole window is repainted.
  void swap(const wire::Image& frame, const Rect& whole, const Rect& changed);
  // These are always exact, and many may count as one frame. The image need only be valid in `changed`.
  void flush(const wire::Image& frame, const Rect& whole, const Rect& changed, const Rect& repainted);

  // Of this size, and exact on the server too. It may be read and changed until the next call.
  Mirror& exact_mirror(const Rect& whole);
  void catch_up(CatchUpTo goal) { refresher().catch_up(goal); }
  // Returns when the server has the newest frame.
  void wait_until_shown();
  // Whether a question has followed all that was sent, and nothing is left to send.
  [[nodiscard]] bool has_sent_all();
  // Frees the last frame, here and on the server.
  void release();

 private:
  using Turn = Refresher::Turn;

  Refresher& refresher();
  bool may_defer();
  void send_swap(Turn& turn, const wire::Image& frame, Rect area, bool is_moving);
  wire::ScrolledUpdate plan(Turn& turn, const wire::Image& frame, const Rect& area);
  void end_frame(Turn& turn, const wire::Link::Load& load, wire::Clock::time_point start);

  std::shared_ptr<Refresher> refresher_;
  Pacer pacer_;
  std::optional<bool> may_defer_;
  wire::Clock::time_point last_swap_;
  // Whether the last frame that was planned was too much for the link.
  bool is_congested_ = false;
  // Since the last frame that was followed by a question.
  size_t flushed_bytes_ = 0;
};

}  // namespace rasterpos::remote
