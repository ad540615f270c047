// When stored colours reach the screen. A program that animates its palette stores one cell at a time, so the windows
// are repainted only where Xlib would send those requests to the server.
#include "frontends/glx/pseudocolor/standing_in.h"
#include "xserver/xlib_calls.h"

using namespace rasterpos::glx;

namespace {

// Xlib calls it after each request. If the server has answered a later one than the store, it would have the colours.
int after_request(Display* display) {
  const std::shared_ptr<Server> server = Server::existing(display);
  if (!server) return 0;
  const Emulation& emulation = server->emulation;
  if (LastKnownRequestProcessed(display) >= emulation.new_colors_request) flush_colors(display);
  const auto former = emulation.former_after_function.value_or(nullptr);
  return former ? former(display) : 0;
}

}  // namespace

void rasterpos::glx::flush_colors(Display* display) {
  const std::shared_ptr<Server> server = in_index_mode(display);
  if (server && server->emulation.has_new_colors) translate(display, X_StoreColors, show_new_colors);
}

void rasterpos::glx::note_new_colors(Server& server) {
  Emulation& emulation = server.emulation;
  Display* display = server.connection->display();
  if (!emulation.former_after_function) emulation.former_after_function = XSetAfterFunction(display, after_request);
  const auto now = std::chrono::steady_clock::now();
  if (!emulation.has_new_colors.exchange(true)) {
    emulation.new_colors_time = now;
    emulation.new_colors_request = NextRequest(display);
  }
  // A program may also leave it to Xlib's buffer to run over.
  if (now - emulation.new_colors_time > std::chrono::milliseconds(100)) show_new_colors(server);
}

#define RASTERPOS_FLUSH_FIRST(Result, name, parameters, arguments) \
  RASTERPOS_EXPORT Result name parameters {                        \
    flush_colors(display);                                         \
    return RASTERPOS_XLIB(name)(RASTERPOS_LISTED arguments);       \
  }

RASTERPOS_XLIB_FLUSHING(RASTERPOS_FLUSH_FIRST)
RASTERPOS_FLUSH_FIRST(int, XSync, (Display * display, Bool discard), (display, discard))
