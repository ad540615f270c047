// The calls that pass pictures between GL and X (GLX 1.4, 3.3.9 and 3.3.10).
#include <climits>

#include "glx/display/entry.h"
#include "glx/display/targets.h"

using namespace rasterpos::glx;

namespace {

// A drawable that was destroyed while current still answers to its name here.
std::shared_ptr<Canvas> drawable_named(Server& server, GLXDrawable name) {
  const Binding& now = current();
  if (now.draw && now.draw_id == name && now.display == server.connection->display()) return now.draw;
  return drawable_for(server, name);
}

void copy_to_front(Display* display, GLXDrawable name, const std::optional<rasterpos::Rect>& area, int request) {
  entry(display, request, [&](Server& server) {
    const std::shared_ptr<Canvas> drawable = drawable_named(server, name);
    const Binding& now = current();
    if (now.context) now.context->finish();
    drawable->copy_to_front(area);
    if (now.context) now.context->revalidate();
    if (std::chrono::steady_clock::now() - server.last_sweep.load() > std::chrono::seconds(1))
      forget_vanished_windows(server);
  });
}

// There is no display to wait for, so the interval is only remembered.
int set_current_interval(int interval, int least) {
  if (interval < least) return GLX_BAD_VALUE;
  if (!current().context) return GLX_BAD_CONTEXT;
  if (current().draw) current().draw->properties().swap_interval = interval;
  return Success;
}

void bind_texture(Display* display, GLXDrawable name, int buffer, bool releases) {
  entry(display, X_GLXVendorPrivate, [&](Server& server) {
    const std::shared_ptr<Canvas> pixmap = known_drawable(server, name);
    if (!pixmap || pixmap->kind() != Canvas::Kind::kPixmap) throw Error(GlxError::kBadPixmap, name);
    if (buffer != GLX_FRONT_LEFT_EXT) throw Error(BadValue, buffer);
    const Properties& properties = pixmap->properties();
    if (pixmap->config().value(GLX_BIND_TO_TEXTURE_RGB_EXT) == False) throw Error(BadMatch, name);
    const std::shared_ptr<Context>& context = current().context;
    if (!context || releases) return;
    context->finish();
    context->bind_texture(properties.texture_target == GLX_TEXTURE_RECTANGLE_EXT ? GL_TEXTURE_RECTANGLE : GL_TEXTURE_2D,
                          pixmap->fetch_front().get(), properties.texture_format == GLX_TEXTURE_FORMAT_RGBA_EXT);
  });
}

}  // namespace

RASTERPOS_EXPORT void glXSwapBuffers(Display* display, GLXDrawable drawable) {
  copy_to_front(display, drawable, std::nullopt, X_GLXSwapBuffers);
}

RASTERPOS_EXPORT void glXCopySubBufferMESA(Display* display, GLXDrawable drawable, int x, int y, int width,
                                           int height) {
  copy_to_front(display, drawable, rasterpos::clip_box(x, y, width, height, {0, 0, kLargestDrawable, kLargestDrawable}),
                X_GLXVendorPrivate);
}

RASTERPOS_EXPORT void glXWaitGL() {
  entry(current().display, X_GLXWaitGL, [](Server& server) {
    current().context->finish();
    const Connection::Lock lock(*server.connection);
    server.connection->wait_for_server();
  });
}

RASTERPOS_EXPORT void glXWaitX() {
  entry(current().display, X_GLXWaitX, [](Server& /*server*/) {
    const Binding& now = current();
    // Else the pixmap's contents would overwrite drawing that has not reached it.
    now.context->finish();
    if (now.draw) now.draw->follow_x();
    if (now.read != now.draw) now.read->follow_x();
    now.context->revalidate();
  });
}

RASTERPOS_EXPORT void glXSwapIntervalEXT(Display* display, GLXDrawable name, int interval) {
  entry(display, X_GLXVendorPrivate, [&](Server& server) {
    if (interval < 0) throw Error(BadValue, interval);
    try {
      drawable_named(server, name)->properties().swap_interval = interval;
    } catch (const Error&) {
      throw Error(BadWindow, name);
    }
  });
}

RASTERPOS_EXPORT int glXSwapIntervalSGI(int interval) { return set_current_interval(interval, 1); }

RASTERPOS_EXPORT int glXSwapIntervalMESA(unsigned interval) {
  return set_current_interval(interval > INT_MAX ? -1 : static_cast<int>(interval), 0);
}

RASTERPOS_EXPORT int glXGetSwapIntervalMESA() {
  return current().draw ? current().draw->properties().swap_interval.load() : 0;
}

RASTERPOS_EXPORT void glXBindTexImageEXT(Display* display, GLXDrawable pixmap, int buffer, const int* /*unused*/) {
  bind_texture(display, pixmap, buffer, /*releases=*/false);
}

// The texture's contents are undefined afterwards, so they may as well stay.
RASTERPOS_EXPORT void glXReleaseTexImageEXT(Display* display, GLXDrawable pixmap, int buffer) {
  bind_texture(display, pixmap, buffer, /*releases=*/true);
}
