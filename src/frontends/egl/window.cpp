// The presenter of a window of Mesa's EGL.
#include "rasterpos/egl_window.h"

#include "frontends/remote/wire_presenter.h"
#include "frontends/x11/size_watch.h"

using namespace rasterpos;
using namespace rasterpos::remote;

struct rasterpos_wire_window {
  rasterpos_wire_window(rasterpos_size_watch* of_window, const Destination& destination)
      : watch(*of_window), format(destination.format), presenter(destination, watch.window) {}

  // False if memory ran out. The server's copy may then no longer be ours, so the next frame starts afresh.
  template <class Work>
  bool with_own_requests(Work work) noexcept {
    const std::scoped_lock lock(watch.mutex);
    watch.trail.begin(watch.xcb);
    bool is_done = true;
    try {
      work();
    } catch (const std::bad_alloc&) {
      is_done = false;
      shown = {};
      presenter.release();
    }
    watch.trail.end(watch.xcb);
    return is_done;
  }

  rasterpos_size_watch& watch;
  const wire::PixelFormat format;
  WirePresenter presenter;
  // The area of the last frame.
  Rect shown;
};

rasterpos_wire_window* rasterpos_create_wire_window(rasterpos_size_watch* watch, const char* display_name,
                                                    uint32_t window, int depth) try {
  const auto format = watch ? pixel_format_of(watch->xcb, depth) : std::nullopt;
  // Mesa's images have the bytes of this machine.
  if (!format || format->high_byte_first || (format->pixel_bytes != 2 && format->pixel_bytes != 4)) return nullptr;
  return new rasterpos_wire_window(watch, {.xcb = watch->xcb,
                                           .display_name = display_name ? display_name : "",
                                           .drawable = window,
                                           .is_window = true,
                                           .format = *format});
} catch (const std::bad_alloc&) {
  return nullptr;
}

void rasterpos_destroy_wire_window(rasterpos_wire_window* window) {
  if (!window) return;
  window->with_own_requests([&] {
    window->presenter.catch_up(CatchUpTo::kExact);
    window->presenter.release();
  });
  delete window;
}

bool rasterpos_present_on_wire(rasterpos_wire_window* window, const rasterpos_image* image,
                               const rasterpos_box* changed, bool is_swap) {
  if (!window || image->pixel_bytes != window->format.pixel_bytes) return false;
  return window->with_own_requests([&] {
    const wire::Image frame{{static_cast<uint8_t*>(image->pixels), image->stride}, window->format};
    const Rect whole{0, 0, image->width, image->height};
    const bool is_new = std::exchange(window->shown, whole) != whole;
    const Rect area = is_new ? whole : clip_box(changed->x, changed->y, changed->width, changed->height, whole);
    is_swap ? window->presenter.swap(frame, whole, area) : window->presenter.flush(frame, whole, area, area);
  });
}

void rasterpos_make_wire_window_exact(rasterpos_wire_window* window) {
  if (window) window->with_own_requests([&] { window->presenter.catch_up(CatchUpTo::kExact); });
}
