// Xlib's calls for windows. A window of one of our visuals is made with the visual's host.
#include "frontends/glx/pseudocolor/standing_in.h"

using namespace rasterpos::glx;

namespace {

// The attributes of an emulated window as the server is to have them. The window takes note of their indices.
class HostAttributes {
 public:
  HostAttributes(Server& server, EmulatedWindow& window, unsigned long mask, const XSetWindowAttributes* given)
      : values_(mask != 0 ? *given : XSetWindowAttributes{}) {
    if (auto colors = (mask & CWColormap) != 0 ? server.emulation.colormaps.find(values_.colormap) : nullptr)
      window.colors = std::move(colors);
    if ((mask & CWBackPixmap) != 0)
      background_ = in_colors(server, window, window.background, values_.background_pixmap);
    if ((mask & CWBorderPixmap) != 0) border_ = in_colors(server, window, window.border, values_.border_pixmap);
    if ((mask & CWBackPixel) != 0) in_color(window, window.background, values_.background_pixel);
    if ((mask & CWBorderPixel) != 0) in_color(window, window.border, values_.border_pixel);
  }

  XSetWindowAttributes* values() { return &values_; }

 private:
  static void in_color(const EmulatedWindow& window, Paint& paint, unsigned long& pixel) {
    const auto index = static_cast<uint8_t>(pixel);
    paint = {index, window.colors->pixels[index]};
    pixel = paint.pixel;
  }

  // A tile keeps the colours that its indices have now.
  static std::unique_ptr<ScratchPixmap> in_colors(Server& server, const EmulatedWindow& window, Paint& paint,
                                                  Pixmap& tile) {
    paint = {};
    const auto wide = server.emulation.pixmaps.find(tile);
    if (!wide) return nullptr;
    auto colored = make_scratch(server, *wide->visual, fetch_indices(server, tile, wide->whole), window.colors->pixels);
    tile = colored->name();
    return colored;
  }

  XSetWindowAttributes values_;
  std::unique_ptr<ScratchPixmap> background_;
  std::unique_ptr<ScratchPixmap> border_;
};

std::shared_ptr<EmulatedWindow> new_window(Server& server, const EmulatedVisual& visual, Window parent) {
  forget_destroyed_windows(server);
  auto window = std::make_shared<EmulatedWindow>();
  window->visual = &visual;
  const auto inherited = server.emulation.windows.find(parent);
  window->colors = inherited ? inherited->colors : std::make_shared<Colors>(&visual, false);
  if (inherited) window->border = inherited->border;
  return window;
}

Window not_emulated(Display* display, Window window) {
  if (const std::shared_ptr<Server> server = in_index_mode(display)) server->emulation.forget(window);
  return window;
}

template <class Value>
int change_one(Display* display, Window window, int (*plain)(Display*, Window, Value), unsigned long mask,
               Value XSetWindowAttributes::* field, Value value) {
  if (!is_emulated_window(display, window)) return plain(display, window, value);
  XSetWindowAttributes attributes{};
  attributes.*field = value;
  return XChangeWindowAttributes(display, window, mask, &attributes);
}

}  // namespace

RASTERPOS_EXPORT Window XCreateWindow(Display* display, Window parent, int x, int y, unsigned width, unsigned height,
                                      unsigned border, int depth, unsigned kind, Visual* visual, unsigned long mask,
                                      XSetWindowAttributes* attributes) {
  const auto create = [&](int of_depth, Visual* of_visual, XSetWindowAttributes* values) {
    return RASTERPOS_XLIB(XCreateWindow)(display, parent, x, y, width, height, border, of_depth, kind, of_visual, mask,
                                         values);
  };
  const EmulatedVisual* ours = emulated_visual_of(display, parent);
  if (const std::shared_ptr<Server> server = in_index_mode(display); server && visual)
    ours = server->visuals.emulated(visual->visualid);
  if (!ours || kind == InputOnly) return not_emulated(display, create(depth, ours ? ours->host : visual, attributes));

  return translate(display, X_CreateWindow, [&](Server& server) {
    const std::shared_ptr<EmulatedWindow> window = new_window(server, *ours, parent);
    HostAttributes host(server, *window, mask, attributes);
    window->shown = window->colors->pixels;
    const Window name = create(ours->host_facts.depth, ours->host, host.values());
    server.emulation.windows.put(name, window);
    return name;
  });
}

RASTERPOS_EXPORT Window XCreateSimpleWindow(Display* display, Window parent, int x, int y, unsigned width,
                                            unsigned height, unsigned border_width, unsigned long border,
                                            unsigned long background) {
  if (!is_emulated_window(display, parent)) {
    return not_emulated(display, RASTERPOS_XLIB(XCreateSimpleWindow)(display, parent, x, y, width, height, border_width,
                                                                     border, background));
  }
  XSetWindowAttributes attributes{};
  attributes.border_pixel = border;
  attributes.background_pixel = background;
  return XCreateWindow(display, parent, x, y, width, height, border_width, CopyFromParent, InputOutput, nullptr,
                       CWBorderPixel | CWBackPixel, &attributes);
}

RASTERPOS_EXPORT int XChangeWindowAttributes(Display* display, Window name, unsigned long mask,
                                             XSetWindowAttributes* attributes) {
  const auto change = RASTERPOS_XLIB(XChangeWindowAttributes);
  if (!is_emulated_window(display, name)) return change(display, name, mask, attributes);
  return translate(display, X_ChangeWindowAttributes, [&](Server& server) {
    const auto window = settled_window(server, name);
    if (!window) throw Error(BadWindow, name);
    const std::optional<uint8_t> old_background = window->background.index;
    HostAttributes host(server, *window, mask, attributes);
    // It stays on the screen until the window is cleared.
    if (old_background && old_background != window->background.index && !window->shows_frame)
      window->drawn.set(*old_background);
    const int result = change(display, name, mask, host.values());
    if ((mask & CWColormap) != 0) {
      apply_colormap(server, name);
      note_new_colors(server);
    }
    return result;
  });
}

RASTERPOS_EXPORT int XSetWindowColormap(Display* display, Window window, Colormap colormap) {
  return change_one(display, window, RASTERPOS_XLIB(XSetWindowColormap), CWColormap, &XSetWindowAttributes::colormap,
                    colormap);
}

RASTERPOS_EXPORT int XSetWindowBackground(Display* display, Window window, unsigned long pixel) {
  return change_one(display, window, RASTERPOS_XLIB(XSetWindowBackground), CWBackPixel,
                    &XSetWindowAttributes::background_pixel, pixel);
}

RASTERPOS_EXPORT int XSetWindowBorder(Display* display, Window window, unsigned long pixel) {
  return change_one(display, window, RASTERPOS_XLIB(XSetWindowBorder), CWBorderPixel,
                    &XSetWindowAttributes::border_pixel, pixel);
}

RASTERPOS_EXPORT int XSetWindowBackgroundPixmap(Display* display, Window window, Pixmap tile) {
  return change_one(display, window, RASTERPOS_XLIB(XSetWindowBackgroundPixmap), CWBackPixmap,
                    &XSetWindowAttributes::background_pixmap, tile);
}

RASTERPOS_EXPORT int XSetWindowBorderPixmap(Display* display, Window window, Pixmap tile) {
  return change_one(display, window, RASTERPOS_XLIB(XSetWindowBorderPixmap), CWBorderPixmap,
                    &XSetWindowAttributes::border_pixmap, tile);
}

RASTERPOS_EXPORT Status XGetWindowAttributes(Display* display, Window window, XWindowAttributes* attributes) {
  const Status status = RASTERPOS_XLIB(XGetWindowAttributes)(display, window, attributes);
  if (const EmulatedVisual* ours = status != 0 ? emulated_visual_of(display, window) : nullptr) {
    attributes->visual = const_cast<Visual*>(&ours->visual);
    attributes->depth = kIndexDepth;
  }
  return status;
}

RASTERPOS_EXPORT int XClearArea(Display* display, Window name, int x, int y, unsigned width, unsigned height,
                                Bool exposures) {
  const auto clear = [&] { return RASTERPOS_XLIB(XClearArea)(display, name, x, y, width, height, exposures); };
  if (!is_emulated_window(display, name)) return clear();
  return translate(display, X_ClearArea, [&](Server& server) {
    const auto window = settled_window(server, name);
    const std::optional<uint8_t> background = window ? window->background.index : std::nullopt;
    if (background && x <= 0 && y <= 0 && width == 0 && height == 0) {
      window->shows_frame = false;
      window->drawn.reset();
    } else if (background) {
      window->drawn.set(*background);
    }
    return clear();
  });
}

RASTERPOS_EXPORT int XClearWindow(Display* display, Window window) {
  if (!is_emulated_window(display, window)) return RASTERPOS_XLIB(XClearWindow)(display, window);
  return XClearArea(display, window, 0, 0, 0, 0, False);
}
