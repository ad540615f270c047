// The X window or pixmap that frames go to. It decides when the server must be asked for a window's size.
#pragma once

#include "frontends/glx/present/connection.h"

namespace rasterpos::glx {

// It is used under the connection's lock, and all but the destructor only while the display is open.
class Target {
 public:
  Target(Connection& connection, XID name, bool is_window);
  ~Target();
  Target(const Target&) = delete;
  Target& operator=(const Target&) = delete;

  [[nodiscard]] XID name() const { return name_; }
  [[nodiscard]] bool is_window() const { return is_window_; }
  [[nodiscard]] x11::WindowWatch& watch() { return watch_; }

  // Any thread may call these four without the lock.
  enum class Sign : uint8_t { kResizeCall, kConfigureEvent, kExposeEvent };
  void note(Sign sign);
  // Whether size() may give another than it last did.
  [[nodiscard]] bool has_news() const;
  // Whether the program asks for this window's Expose events, and reads them where we see them.
  [[nodiscard]] bool shows_exposures() const { return was_ever_exposed_; }
  bool take_exposure() { return is_exposed_.exchange(false); }

  // Both are empty if the window is gone. The first waits for the server only if the events may not have told all.
  std::optional<Size> size();
  std::optional<Size> ask_size();

 private:
  [[nodiscard]] uint32_t event_count() const { return std::atomic_ref(*event_count_).load(); }
  [[nodiscard]] bool must_ask() const;
  void ask();

  Connection& connection_;
  const XID name_;
  const bool is_window_;
  // XCB may go on counting when this is gone.
  std::unique_ptr<uint32_t> event_count_ = std::make_unique<uint32_t>();
  x11::WindowWatch watch_;
  std::atomic<bool> has_events_ = false;
  std::atomic<uint32_t> events_seen_ = 0;
  std::atomic<bool> is_suspect_ = false;
  std::atomic<bool> is_exposed_ = false;
  std::atomic<bool> was_ever_exposed_ = false;
};

}  // namespace rasterpos::glx
