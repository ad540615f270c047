// What the server has told of a window or pixmap: its size, whether it is on the screen, and which frames have arrived.
//
// The program owns the core events of its connection. But the Present extension reports a new size in events of its
// own, which XCB keeps apart for us. Each frame is also followed by a question, whose answer is read later.
#pragma once

#include <xcb/xcb.h>

#include <array>
#include <optional>

namespace rasterpos::x11 {

struct Size {
  int width = 0;
  int height = 0;
  bool operator==(const Size&) const = default;
};

// Spares the first watch on the connection a round trip.
void prefetch_present(xcb_connection_t* xcb);

// The reply is null after an error. The first is false if none has come yet, and the second counts its wait.
bool poll_for_reply(xcb_connection_t* xcb, unsigned request, void** reply);
void* wait_for_reply(xcb_connection_t* xcb, unsigned request);

// A queue of events that no more are asked for. Until the server has processed `last_request` some may still come, and
// without the queue the program would get them.
struct EndedQueue {
  xcb_special_event_t* queue = nullptr;
  uint32_t last_request = 0;
};

class WindowWatch {
 public:
  // XCB counts the events in `event_count`, in whichever thread reads them. Without it, none are asked for.
  WindowWatch(xcb_connection_t* xcb, xcb_drawable_t drawable, uint32_t* event_count);
  WindowWatch(const WindowWatch&) = delete;
  WindowWatch& operator=(const WindowWatch&) = delete;
  // The last call, if the connection is still open.
  [[nodiscard]] EndedQueue end();

  // Whether the server reports each new size.
  [[nodiscard]] bool has_events() const { return events_ && !is_root_; }
  // Takes in the events and answers that have arrived.
  void read_news();
  // Waits for the answer, and so for all frames.
  void ask();

  // With more, what the user sees would lag behind the mouse.
  static constexpr size_t kMostInFlight = 2;
  // Waits until another frame may be sent.
  void make_room();
  void add_frame();
  void wait_for_oldest();
  void wait_for_frames();
  [[nodiscard]] size_t frames_in_flight() const { return question_count_; }
  [[nodiscard]] bool has_frames_in_flight() const { return question_count_ != 0; }

  // Empty before the first answer, and once the drawable is gone.
  [[nodiscard]] std::optional<Size> size() const { return is_gone_ ? std::nullopt : size_; }
  [[nodiscard]] bool is_gone() const { return is_gone_; }
  [[nodiscard]] uint32_t last_answered() const { return last_answered_; }
  // Whether the last frame came before that request, and found the window on the screen.
  [[nodiscard]] bool showed_last_frame_before(uint32_t request) const;

 private:
  struct Question {
    xcb_get_window_attributes_cookie_t attributes;
    xcb_get_geometry_cookie_t geometry;
  };

  void note_size(Size size, uint32_t as_of);
  void note_answer(void* geometry, uint32_t request);
  void finish_oldest(void* geometry);

  xcb_connection_t* const xcb_;
  const xcb_drawable_t drawable_;
  uint32_t event_id_ = 0;
  xcb_special_event_t* events_ = nullptr;

  // One for each frame in flight, the oldest first.
  std::array<Question, kMostInFlight> questions_{};
  size_t question_count_ = 0;

  std::optional<Size> size_;
  // The last request that the server had processed when it told the size.
  uint32_t size_as_of_ = 0;
  uint32_t last_answered_ = 0;
  // The question after the last frame, if the window was viewable then.
  std::optional<uint32_t> shown_at_;
  bool is_root_ = false;
  bool is_gone_ = false;
};

}  // namespace rasterpos::x11
