#include "rasterpos/size_watch.h"

#include <cstdlib>
#include <memory>

#include "frontends/x11/size_watch.h"

using namespace rasterpos::x11;

rasterpos_size_watch* rasterpos_watch_size(xcb_connection_t* connection, uint32_t drawable, uint32_t* event_count) {
  auto* watch = static_cast<rasterpos_size_watch*>(std::malloc(sizeof(rasterpos_size_watch)));
  return watch ? std::construct_at(watch, connection, drawable, event_count) : nullptr;
}

void rasterpos_end_size_watch(rasterpos_size_watch* watch) {
  if (!watch) return;
  if (const EndedQueue ended = watch->window.end(); ended.queue) {
    std::free(wait_for_reply(watch->xcb, xcb_get_input_focus(watch->xcb).sequence));
    xcb_unregister_for_special_event(watch->xcb, ended.queue);
  }
  std::destroy_at(watch);
  std::free(watch);
}

bool rasterpos_watched_size(rasterpos_size_watch* watch, int* width, int* height) {
  if (!watch) return false;
  const std::scoped_lock lock(watch->mutex);
  WindowWatch& window = watch->window;
  watch->trail.begin(watch->xcb);
  window.read_news();
  watch->trail.note_processed(window.last_answered());
  if (!window.has_events() || !window.size() || watch->trail.has_unprocessed()) {
    window.ask();
    watch->trail.end(watch->xcb);
  }
  const std::optional<Size> size = window.size();
  if (size) *width = size->width, *height = size->height;
  return size.has_value();
}

void rasterpos_begin_own_requests(rasterpos_size_watch* watch) {
  if (!watch) return;
  const std::scoped_lock lock(watch->mutex);
  watch->window.make_room();
  watch->trail.begin(watch->xcb);
}

void rasterpos_end_own_requests(rasterpos_size_watch* watch, bool has_waited_for_them) {
  if (!watch) return;
  const std::scoped_lock lock(watch->mutex);
  if (has_waited_for_them) {
    watch->trail.end(watch->xcb);
    watch->trail.note_all_processed();
    return;
  }
  watch->window.add_frame();
  watch->trail.end(watch->xcb);
  xcb_flush(watch->xcb);
}
