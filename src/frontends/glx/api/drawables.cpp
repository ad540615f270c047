// The calls that make, describe and destroy windows, pixmaps and pbuffers (GLX 1.4, 3.3.4 to 3.3.6).
#include <climits>

#include "frontends/glx/display/entry.h"
#include "frontends/glx/display/targets.h"
#include "module/bridge/user_options.h"

using namespace rasterpos::glx;

namespace {

int value_in(const int* attributes, int name, int otherwise) {
  for (; attributes && attributes[0] != None; attributes += 2) {
    if (attributes[0] == name) otherwise = attributes[1];
  }
  return otherwise;
}

GLXPbuffer create_pbuffer(Display* display, GLXFBConfig handle, Size size, const int* attributes) {
  return entry(display, X_GLXCreatePbuffer, [&](Server& server) {
    const Config config = find_config(handle);
    const bool largest = value_in(attributes, GLX_LARGEST_PBUFFER, False) != False;
    if (size.width < 0 || size.height < 0) throw Error(BadValue);
    if (std::max(size.width, size.height) > kLargestDrawable && !largest) throw Error(BadAlloc);
    server.renderer();
    const auto pbuffer =
        std::make_shared<Canvas>(server.connection, config, Canvas::Kind::kPbuffer, None, size, std::nullopt);
    pbuffer->properties().largest = largest;
    return give_name(server, pbuffer);
  });
}

void destroy(Display* display, GLXDrawable name, Canvas::Kind kind, GlxError error, int request) {
  // The system's Mesa takes this without an error.
  if (name == None) return;
  entry(display, request, [&](Server& server) {
    const std::shared_ptr<Canvas> drawable = known_drawable(server, name);
    const bool forgives =
        kind == Canvas::Kind::kWindow && rasterpos::bridge::user_options().allow_invalid_glx_destroy_window;
    if (!drawable && forgives) return;
    if (!drawable || drawable->kind() != kind) throw Error(error, name);
    for (const auto& [other_display, other] : Server::all()) {
      for (const GLXDrawable each : {name, drawable->target()}) {
        if (other->drawables.find(each) == drawable) other->drawables.take(each);
      }
    }
    if (name != drawable->target()) free_name(server, name);
    // It went with its X window.
    if (!forgives && !drawable->size()) throw Error(error, name);
  });
  if (current().context) current().context->release_old_buffers();
}

unsigned buffer_age(Canvas& drawable, GLXDrawable name) {
  if (&drawable != current().draw.get()) throw Error(GlxError::kBadDrawable, name);
  return current().context->buffer_age(drawable);
}

std::optional<unsigned> attribute_of(Canvas& drawable, GLXDrawable name, int attribute) {
  const Properties& properties = drawable.properties();
  switch (attribute) {
    case GLX_WIDTH:
    case GLX_HEIGHT: {
      const std::optional<Size> size = drawable.size();
      if (!size) throw Error(GlxError::kBadDrawable, name);
      // The program will draw for the size that it is told.
      if (&drawable == current().draw.get()) {
        drawable.allow_resize();
        current().context->revalidate();
      }
      return attribute == GLX_WIDTH ? size->width : size->height;
    }
    case GLX_FBCONFIG_ID:
    case GLX_SCREEN:
    case GLX_Y_INVERTED_EXT: return drawable.config().value(attribute);
    case GLX_DRAWABLE_TYPE: return GLX_WINDOW_BIT << static_cast<int>(drawable.kind());
    case GLX_PRESERVED_CONTENTS: return True;
    case GLX_LARGEST_PBUFFER: return properties.largest;
    case GLX_EVENT_MASK: return properties.event_mask;
    case GLX_SWAP_INTERVAL_EXT: return drawable.swap_interval();
    case GLX_MAX_SWAP_INTERVAL_EXT: return INT_MAX;
    case GLX_BACK_BUFFER_AGE_EXT: return buffer_age(drawable, name);
    case GLX_TEXTURE_FORMAT_EXT: return properties.texture_format;
    case GLX_TEXTURE_TARGET_EXT: return properties.texture_target;
    case GLX_MIPMAP_TEXTURE_EXT:
    case GLX_LATE_SWAPS_TEAR_EXT: return False;
    default: return std::nullopt;
  }
}

}  // namespace

RASTERPOS_EXPORT GLXWindow glXCreateWindow(Display* display, GLXFBConfig config, Window window, const int* /*unused*/) {
  return entry(display, X_GLXCreateWindow,
               [&](Server& server) { return give_name(server, make_window(server, window, find_config(config))); });
}

RASTERPOS_EXPORT GLXPixmap glXCreatePixmap(Display* display, GLXFBConfig config, Pixmap pixmap, const int* attributes) {
  return entry(display, X_GLXCreatePixmap, [&](Server& server) {
    const std::shared_ptr<Canvas> drawable = make_pixmap(server, pixmap, find_config(config), None);
    drawable->properties().texture_format = value_in(attributes, GLX_TEXTURE_FORMAT_EXT, GLX_TEXTURE_FORMAT_NONE_EXT);
    drawable->properties().texture_target = value_in(attributes, GLX_TEXTURE_TARGET_EXT, GLX_TEXTURE_2D_EXT);
    return give_name(server, drawable);
  });
}

RASTERPOS_EXPORT GLXPixmap glXCreateGLXPixmapWithConfigSGIX(Display* display, GLXFBConfig config, Pixmap pixmap) {
  return glXCreatePixmap(display, config, pixmap, nullptr);
}

RASTERPOS_EXPORT GLXPixmap glXCreateGLXPixmapMESA(Display* display, XVisualInfo* visual, Pixmap pixmap,
                                                  Colormap colormap) {
  return entry(display, X_GLXCreateGLXPixmap, [&](Server& server) {
    const Config* config = server.visuals.meaning_of(visual);
    if (!config) throw Error(BadValue);
    return give_name(server, make_pixmap(server, pixmap, *config, colormap));
  });
}

RASTERPOS_EXPORT GLXPixmap glXCreateGLXPixmap(Display* display, XVisualInfo* visual, Pixmap pixmap) {
  return glXCreateGLXPixmapMESA(display, visual, pixmap, None);
}

RASTERPOS_EXPORT GLXPbuffer glXCreatePbuffer(Display* display, GLXFBConfig config, const int* attributes) {
  const Size size{value_in(attributes, GLX_PBUFFER_WIDTH, 0), value_in(attributes, GLX_PBUFFER_HEIGHT, 0)};
  return create_pbuffer(display, config, size, attributes);
}

RASTERPOS_EXPORT GLXPbuffer glXCreateGLXPbufferSGIX(Display* display, GLXFBConfig config, unsigned width,
                                                    unsigned height, int* attributes) {
  const auto limited = [](unsigned extent) { return static_cast<int>(std::min<unsigned>(extent, INT_MAX)); };
  return create_pbuffer(display, config, {limited(width), limited(height)}, attributes);
}

RASTERPOS_EXPORT void glXDestroyWindow(Display* display, GLXWindow window) {
  destroy(display, window, Canvas::Kind::kWindow, GlxError::kBadWindow, X_GLXDestroyWindow);
}

RASTERPOS_EXPORT void glXDestroyPixmap(Display* display, GLXPixmap pixmap) {
  destroy(display, pixmap, Canvas::Kind::kPixmap, GlxError::kBadPixmap, X_GLXDestroyPixmap);
}

RASTERPOS_EXPORT void glXDestroyPbuffer(Display* display, GLXPbuffer pbuffer) {
  destroy(display, pbuffer, Canvas::Kind::kPbuffer, GlxError::kBadPbuffer, X_GLXDestroyPbuffer);
}

RASTERPOS_EXPORT Bool glXReleaseBuffersMESA(Display* display, GLXDrawable window) {
  return entry(display, X_GLXVendorPrivate, [&](Server& server) {
    const std::shared_ptr<Canvas> drawable = server.drawables.find(window);
    const bool is_bare = drawable && drawable->target() == window && !drawable->properties().is_glx_window;
    return is_bare && server.drawables.take(window) ? True : False;
  });
}

RASTERPOS_EXPORT void glXQueryDrawable(Display* display, GLXDrawable name, int attribute, unsigned* result) {
  entry(display, X_GLXGetDrawableAttributes, [&](Server& server) {
    const std::optional<unsigned> value = attribute_of(*drawable_for(server, name), name, attribute);
    if (value && result) *result = *value;
  });
}

// No buffer is ever clobbered, so no event follows.
RASTERPOS_EXPORT void glXSelectEvent(Display* display, GLXDrawable name, unsigned long mask) {
  entry(display, X_GLXChangeDrawableAttributes,
        [&](Server& server) { drawable_for(server, name)->properties().event_mask = mask; });
}

RASTERPOS_EXPORT void glXGetSelectedEvent(Display* display, GLXDrawable name, unsigned long* mask) {
  entry(display, X_GLXGetDrawableAttributes, [&](Server& server) {
    const unsigned long selected = drawable_for(server, name)->properties().event_mask;
    if (mask) *mask = selected;
  });
}

RASTERPOS_EXPORT void glXDestroyGLXPixmap(Display* display, GLXPixmap pixmap) { glXDestroyPixmap(display, pixmap); }
