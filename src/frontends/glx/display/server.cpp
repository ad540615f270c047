#include "frontends/glx/display/server.h"

#include <X11/Xlibint.h>

#include <cstdio>

#include "frontends/glx/render/loader.h"
#include "module/bridge/user_options.h"
#include "support/index_mode.h"

namespace rasterpos::glx {
namespace {

// Never destroyed: a program may close a display from its own exit handlers.
Table<Display*, Server>& servers() {
  static auto& table = *new Table<Display*, Server>;
  return table;
}

int on_close(Display* display, XExtCodes* /*codes*/) {
  const std::shared_ptr<Server> server = servers().take(display);
  if (!server) return 0;
  if (current().display == display) release_current();
  server->contexts.take_all();
  server->drawables.take_all();
  // What another thread has current lives on without it.
  const Connection::Lock lock(*server->connection);
  server->connection->mark_closed();
  return 0;
}

// We cannot select core events on the program's connection, but we can see those that Xlib reads.
Bool on_window_event(Display* display, XEvent* event, xEvent* wire) {
  const std::shared_ptr<Server> server = Server::existing(display);
  if (!server) return _XWireToEvent(display, event, wire);
  constexpr int kTypeBits = 0x7f;
  const bool is_exposure = (wire->u.u.type & kTypeBits) == Expose;
  server->connection->note_xlib_event();
  server->drawables.with(is_exposure ? wire->u.expose.window : wire->u.configureNotify.window, [&](Canvas& drawable) {
    drawable.note(is_exposure ? Target::Sign::kExposeEvent : Target::Sign::kConfigureEvent);
  });
  return (is_exposure ? server->read_expose : server->read_configure)(display, event, wire);
}

char* name_error(Display* display, int code, XExtCodes* /*codes*/, char* buffer, int size) {
  const std::shared_ptr<Server> server = Server::existing(display);
  const char* name = server ? server->connection->error_name(code) : nullptr;
  if (!name) return nullptr;
  std::snprintf(buffer, size, "%s", name);
  return buffer;
}

}  // namespace

DisplayLock lock_display(Display* display) {
  XLockDisplay(display);
  return {display, XUnlockDisplay};
}

// Where the program's Xlib calls do not reach us, an emulated visual would only get it errors.
Server::Server(std::shared_ptr<Connection> opened)
    : name(DisplayString(opened->display())),
      connection(std::move(opened)),
      visuals(connection->display(),
              {.with_index_mode = !bridge::options().stock && bridge::options().index_mode != IndexMode::kOff,
               .always_with_depth = bridge::user_options().always_have_depth_buffer},
              /*may_emulate=*/loader.load()->precedes_xlib()) {}

std::shared_ptr<Server> Server::existing(Display* display) { return servers().find(display); }

Table<Display*, Server>::Entries Server::all() { return servers().snapshot(); }

std::shared_ptr<Server> Server::of(Display* display, std::shared_ptr<Connection> connection) {
  if (std::shared_ptr<Server> known = existing(display)) return known;
  const DisplayLock lock = lock_display(display);
  if (std::shared_ptr<Server> known = existing(display)) return known;

  auto server = std::make_shared<Server>(connection ? std::move(connection) : std::make_shared<Connection>(display));
  const XExtCodes* codes = XAddExtension(display);
  if (!codes) throw std::bad_alloc();
  XESetCloseDisplay(display, codes->extension, on_close);
  XESetErrorString(display, codes->extension, name_error);
  server->read_expose = XESetWireToEvent(display, Expose, on_window_event);
  server->read_configure = XESetWireToEvent(display, ConfigureNotify, on_window_event);
  servers().put(display, server);
  intercept_xlib(Interception::kOurGlx);
  return server;
}

std::shared_ptr<Renderer> Server::renderer() {
  const std::scoped_lock lock(renderer_mutex_);
  return renderer_ = Renderer::get();
}

Config find_config(GLXFBConfig handle) {
  for (const auto& [display, server] : Server::all()) {
    if (const Config* config = server->visuals.find(handle)) return *config;
  }
  throw Error(GlxError::kBadFbConfig);
}

std::shared_ptr<Context> find_context(GLXContext handle) {
  // It may have been destroyed since.
  if (const auto& own = current().context; own && own->handle() == handle) return own;
  for (const auto& [display, server] : Server::all()) {
    if (std::shared_ptr<Context> context = server->contexts.find(handle)) return context;
  }
  throw Error(GlxError::kBadContext);
}

}  // namespace rasterpos::glx
