#include <xcb/xcb.h>

#include <memory>
#include <new>

#include "module/bridge/user_options.h"
#include "rasterpos/egl_display.h"
#include "support/allocation.h"

void rasterpos_read_screen_dpi(xcb_connection_t* connection) try {
  using namespace rasterpos;
  if (bridge::options().bitmap_scale != kScaleOfScreen || xcb_connection_has_error(connection) != 0) return;
  // The resources of all screens are on the first one's root.
  const xcb_window_t root = xcb_setup_roots_iterator(xcb_get_setup(connection)).data->root;
  const auto request = xcb_get_property(connection, 0, root, XCB_ATOM_RESOURCE_MANAGER, XCB_ATOM_STRING, 0, 1U << 20);
  const std::unique_ptr<xcb_get_property_reply_t, Free> reply(xcb_get_property_reply(connection, request, nullptr));
  if (!reply) return;
  bridge::note_x_resources({static_cast<const char*>(xcb_get_property_value(reply.get())),
                            static_cast<size_t>(xcb_get_property_value_length(reply.get()))});
} catch (const std::bad_alloc&) {  // NOLINT(bugprone-empty-catch): text keeps its size
}
