#include "frontends/remote/resources.h"

#include "frontends/remote/outbox.h"
#include "module/bridge/traffic.h"
#include "support/allocation.h"

namespace rasterpos::remote {

xcb_gcontext_t create_gc(xcb_connection_t* xcb, xcb_drawable_t target) {
  const xcb_gcontext_t gc = xcb_generate_id(xcb);
  const std::array<uint32_t, 2> zeros{};
  const uint32_t which = XCB_GC_BACKGROUND | XCB_GC_GRAPHICS_EXPOSURES;
  xcb_discard_reply(xcb, xcb_create_gc_checked(xcb, gc, target, which, zeros.data()).sequence);
  return gc;
}

xcb_gcontext_t Resources::add_gc(xcb_connection_t* xcb, xcb_drawable_t target) {
  const xcb_gcontext_t gc = create_gc(xcb, target);
  add(gc, XCB_FREE_GC);
  return gc;
}

Sheet Resources::add_pixmap(xcb_connection_t* xcb, xcb_drawable_t on_screen_of, int depth, const Rect& whole) {
  const xcb_pixmap_t pixmap = xcb_generate_id(xcb);
  add(pixmap, XCB_FREE_PIXMAP);
  unconfirmed_.push_back(xcb_create_pixmap_checked(xcb, depth, pixmap, on_screen_of, whole.x1, whole.y1));
  return {pixmap, add_gc(xcb, pixmap)};
}

bool Resources::confirm(xcb_connection_t* xcb) {
  bridge::count({.round_trips = 1});
  bool are_all_made = true;
  for (const xcb_void_cookie_t request : std::exchange(unconfirmed_, {}))
    are_all_made &= !Allocation<xcb_generic_error_t>(xcb_request_check(xcb, request));
  return are_all_made;
}

void Resources::free(xcb_connection_t* xcb) {
  for (const Name& name : std::exchange(names_, {})) {
    // All such requests have this form.
    xcb_free_pixmap_request_t request{name.major, name.minor, 0, name.id};
    send_request(xcb, std::as_writable_bytes(std::span(&request, 1)), {}, /*has_reply=*/false);
  }
}

}  // namespace rasterpos::remote
