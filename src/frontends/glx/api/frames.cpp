// The calls that pass pictures between GL and X (GLX 1.4, 3.3.9 and 3.3.10).
#include <climits>

#include "frontends/glx/display/entry.h"
#include "frontends/glx/display/index_windows.h"
#include "frontends/glx/display/targets.h"

using namespace rasterpos::glx;

namespace {

// A drawable that was destroyed while current still answers to its name here.
std::shared_ptr<Canvas> drawable_named(Server& server, GLXDrawable name) {
  const Binding& now = current();
  if (now.draw && now.draw_id == name && now.display == server.connection->display()) return now.draw;
  return drawable_for(server, name);
}

// glvnd drops the call of an extension for a drawable that it does not know.
std::shared_ptr<Canvas> drawable_if_any(Server& server, GLXDrawable name) try {
  return drawable_named(server, name);
} catch (const Error&) {
  return nullptr;
}

void copy_to_front(Display* display, GLXDrawable name, const std::optional<rasterpos::Rect>& area, int request) {
  entry(display, request, [&](Server& server) {
    const std::shared_ptr<Canvas> drawable = area ? drawable_if_any(server, name) : drawable_named(server, name);
    if (!drawable) return;
    const Binding& now = current();
    if (!area && drawable == now.draw) now.context->draw_hud(*drawable);
    if (now.context) now.context->finish();
    if (!area) drawable->wait_for_interval();
    // A whole frame brings its new colours along.
    if (area) show_new_colors(server);
    drawable->copy_to_front(area);
    show_new_colors(server);
    if (now.context) now.context->revalidate();
    if (drawable->kind() == Canvas::Kind::kWindow) server.sweep.step(server);
  });
}

int set_current_interval(int interval, int least) {
  if (interval < least) return GLX_BAD_VALUE;
  if (!current().context) return GLX_BAD_CONTEXT;
  if (current().draw) current().draw->set_swap_interval(interval);
  return Success;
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
    show_new_colors(server);
    if (!current().draw) return;
    current().draw->make_exact();
    current().draw->wait_until_shown();
  });
}

RASTERPOS_EXPORT void glXWaitX() {
  entry(current().display, X_GLXWaitX, [](Server& server) {
    const Binding& now = current();
    // To show the front buffer now would paint over what X drew.
    now.context->finish_unseen();
    show_new_colors(server);
    const auto take_x_drawing = [&](Canvas& drawable) {
      now.context->take_x_drawing(drawable);
      take_core_drawing(server, drawable);
    };
    if (now.draw) take_x_drawing(*now.draw);
    if (now.read != now.draw) take_x_drawing(*now.read);
    now.context->revalidate();
  });
}

RASTERPOS_EXPORT void glXSwapIntervalEXT(Display* display, GLXDrawable name, int interval) {
  entry(display, X_GLXVendorPrivate, [&](Server& server) {
    if (interval < 0) throw Error(BadValue, interval);
    if (const std::shared_ptr<Canvas> drawable = drawable_if_any(server, name)) drawable->set_swap_interval(interval);
  });
}

RASTERPOS_EXPORT int glXSwapIntervalSGI(int interval) { return set_current_interval(interval, 1); }

RASTERPOS_EXPORT int glXSwapIntervalMESA(unsigned interval) {
  return set_current_interval(interval > INT_MAX ? -1 : static_cast<int>(interval), 0);
}

RASTERPOS_EXPORT int glXGetSwapIntervalMESA() { return current().draw ? current().draw->swap_interval() : 0; }

// Like the system's Mesa, it raises no error.
RASTERPOS_EXPORT void glXBindTexImageEXT(Display* display, GLXDrawable name, int /*buffer*/, const int* /*unused*/) {
  entry(display, X_GLXVendorPrivate, [&](Server& server) {
    const std::shared_ptr<Canvas> pixmap = known_drawable(server, name);
    const std::shared_ptr<Context>& context = current().context;
    if (!context || !pixmap || pixmap->config().value(GLX_BIND_TO_TEXTURE_RGB_EXT) == False) return;
    const Properties& properties = pixmap->properties();
    context->finish();
    context->bind_texture(properties.texture_target == GLX_TEXTURE_RECTANGLE_EXT ? GL_TEXTURE_RECTANGLE : GL_TEXTURE_2D,
                          pixmap->fetch_front().get(), properties.texture_format == GLX_TEXTURE_FORMAT_RGBA_EXT);
  });
}

// The texture's contents are undefined afterwards, so they may as well stay.
RASTERPOS_EXPORT void glXReleaseTexImageEXT(Display* /*display*/, GLXDrawable /*pixmap*/, int /*buffer*/) {}
