#include "frontends/glx/display/sweep.h"

#include "frontends/glx/display/server.h"

namespace rasterpos::glx {
namespace {

bool is_idle_window(XID name, const Canvas& drawable) {
  return drawable.kind() == Canvas::Kind::kWindow && drawable.target() == name && !drawable.is_in_use();
}

}  // namespace

void forget_window(Server& server, xcb_window_t window) {
  // A GLXWindow keeps its name until the program destroys it, but needs no memory for that.
  if (const std::shared_ptr<Canvas> gone = server.drawables.take(window)) gone->release_destroyed();
  server.emulation.windows.take(window);
}

void Sweep::read_answers(Server& server) {
  for (void* reply = nullptr; !questions_.empty(); questions_.pop_front()) {
    const auto [window, cookie] = questions_.front();
    if (!x11::poll_for_reply(server.connection->xcb(), cookie.sequence, &reply)) break;
    const Allocation<xcb_get_window_attributes_reply_t> answer(static_cast<xcb_get_window_attributes_reply_t*>(reply));
    const std::shared_ptr<Canvas> drawable = server.drawables.find(window);
    if (!drawable || !is_idle_window(window, *drawable)) continue;
    const int64_t held_before = drawable->pixels_held();
    if (!answer) forget_window(server, window);
    if (answer && answer->map_state != XCB_MAP_STATE_VIEWABLE) drawable->release_hidden(cookie.sequence);
    held_pixels_ -= std::min(held_pixels_, held_before - drawable->pixels_held());
  }
}

std::vector<xcb_window_t> Sweep::all_that_hold_memory(const Server& server) {
  std::vector<xcb_window_t> windows;
  new_pixels_ = held_pixels_ = 0;
  for (const auto& [name, drawable] : server.drawables.snapshot()) {
    const int64_t pixels = is_idle_window(name, *drawable) ? drawable->pixels_held() : 0;
    if (pixels != 0) windows.push_back(name);
    held_pixels_ += pixels;
  }
  return windows;
}

// Each has its turn once a second.
std::vector<xcb_window_t> Sweep::next_in_turn(const Server& server) {
  const Clock::time_point now = Clock::now();
  const std::chrono::duration<double> passed = now - time_of_turn_;
  auto turns = static_cast<size_t>(std::min(passed.count(), 1.0) * static_cast<double>(server.drawables.size()));
  if (turns != 0) time_of_turn_ = now;
  std::vector<xcb_window_t> windows;
  for (; turns != 0; --turns) {
    const auto [name, drawable] = server.drawables.after(last_in_turn_);
    last_in_turn_ = name;
    if (drawable && is_idle_window(name, *drawable)) windows.push_back(name);
  }
  return windows;
}

void Sweep::step(Server& server) {
  // Two windows of a usual size.
  constexpr int64_t kFewPixels = 2 << 20;
  Connection& connection = *server.connection;
  const Connection::Lock lock(connection);
  if (!connection.display()) return;
  read_answers(server);
  if (current().context) current().context->release_old_buffers();
  if (!questions_.empty()) return;

  // All are asked about when the memory has doubled, so that no more than half of it is waste.
  const bool has_grown = new_pixels_ > std::max(kFewPixels, held_pixels_);
  const std::vector<xcb_window_t> windows = has_grown ? all_that_hold_memory(server) : next_in_turn(server);
  if (windows.empty()) return;
  const Connection::OwnRequests own(connection);
  for (const xcb_window_t window : windows)
    questions_.push_back({window, xcb_get_window_attributes(connection.xcb(), window)});
  xcb_flush(connection.xcb());
}

}  // namespace rasterpos::glx
