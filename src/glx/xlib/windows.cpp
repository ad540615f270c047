// Xlib's calls for windows and visuals. A window of one of our visuals is made with the visual's host.
#include "glx/display/entry.h"
#include "glx/display/real_xlib.h"

using namespace rasterpos::glx;

namespace {

constexpr unsigned long kIndexMask = 0xff;

// With the colours that the indices have now.
XSetWindowAttributes for_host(Server& server, const EmulatedWindow& window, XSetWindowAttributes attributes) {
  const XVisual host = server.visuals.server_visual(window.visual->host->visualid).value_or(XVisual{});
  const PixelCodec codec = PixelCodec::for_palette({host}, palette_of(server, window.colormap));
  for (unsigned long* pixel : {&attributes.background_pixel, &attributes.border_pixel}) {
    const uint32_t word = (*pixel & kIndexMask) << fields_of(ColorFormat::kBgrx8)[0].shift;
    uint32_t encoded = 0;
    codec.encode(reinterpret_cast<const uint8_t*>(&word), 0, 0, 1, reinterpret_cast<uint8_t*>(&encoded));
    *pixel = encoded;
  }
  return attributes;
}

std::shared_ptr<const EmulatedWindow> emulated_window(Display* display, Window window) {
  const std::shared_ptr<Server> server = Server::existing(display);
  return server ? server->emulated_windows.find(window) : nullptr;
}

}  // namespace

RASTERPOS_EXPORT Window XCreateWindow(Display* display, Window parent, int x, int y, unsigned width, unsigned height,
                                      unsigned border, int depth, unsigned kind, Visual* visual, unsigned long mask,
                                      XSetWindowAttributes* attributes) {
  const auto create = RASTERPOS_XLIB(XCreateWindow);
  const std::shared_ptr<Server> known = Server::existing(display);
  const auto inherited = emulated_window(display, parent);
  const EmulatedVisual* ours = inherited && kind != InputOnly ? inherited->visual : nullptr;
  if (visual) ours = known ? known->visuals.emulated(visual->visualid) : nullptr;
  if (!ours) return create(display, parent, x, y, width, height, border, depth, kind, visual, mask, attributes);

  return entry(display, kCore + X_CreateWindow, [&](Server& server) {
    XSetWindowAttributes given = mask != 0 ? *attributes : XSetWindowAttributes{};
    if ((mask & CWColormap) == 0 || given.colormap == CopyFromParent)
      given.colormap = inherited ? inherited->colormap : None;
    const auto emulated = std::make_shared<const EmulatedWindow>(EmulatedWindow{ours, given.colormap});
    XSetWindowAttributes real = for_host(server, *emulated, given);
    const Window window =
        create(display, parent, x, y, width, height, border, ours->host_depth, kind, ours->host, mask, &real);
    server.emulated_windows.put(window, emulated);
    return window;
  });
}

RASTERPOS_EXPORT int XChangeWindowAttributes(Display* display, Window window, unsigned long mask,
                                             XSetWindowAttributes* attributes) {
  const auto change = RASTERPOS_XLIB(XChangeWindowAttributes);
  const auto before = emulated_window(display, window);
  if (!before || mask == 0) return change(display, window, mask, attributes);
  return entry(display, kCore + X_ChangeWindowAttributes, [&](Server& server) {
    const EmulatedWindow after{before->visual, (mask & CWColormap) != 0 ? attributes->colormap : before->colormap};
    server.emulated_windows.put(window, std::make_shared<const EmulatedWindow>(after));
    apply_colormap(server, window);
    XSetWindowAttributes real = for_host(server, after, *attributes);
    return change(display, window, mask, &real);
  });
}

RASTERPOS_EXPORT int XSetWindowColormap(Display* display, Window window, Colormap colormap) {
  if (!emulated_window(display, window)) return RASTERPOS_XLIB(XSetWindowColormap)(display, window, colormap);
  XSetWindowAttributes attributes{};
  attributes.colormap = colormap;
  return XChangeWindowAttributes(display, window, CWColormap, &attributes);
}

RASTERPOS_EXPORT Status XGetWindowAttributes(Display* display, Window window, XWindowAttributes* attributes) {
  const Status status = RASTERPOS_XLIB(XGetWindowAttributes)(display, window, attributes);
  if (const auto emulated = status != 0 ? emulated_window(display, window) : nullptr) {
    attributes->visual = const_cast<Visual*>(&emulated->visual->visual);
    attributes->depth = 8;
  }
  return status;
}

// Only a program that knows the number of one of our visuals finds it.
RASTERPOS_EXPORT XVisualInfo* XGetVisualInfo(Display* display, long mask, XVisualInfo* wanted, int* count) {
  const std::shared_ptr<Server> known = (mask & VisualIDMask) != 0 ? Server::existing(display) : nullptr;
  if (!known || !known->visuals.emulated(wanted->visualid)) {
    XVisualInfo* infos = RASTERPOS_XLIB(XGetVisualInfo)(display, mask, wanted, count);
    // They may lie where one of ours was freed.
    for (int i = 0; infos && i < *count; ++i) Visuals::forget_description(infos[i]);
    return infos;
  }
  XVisualInfo* info = entry(display, kCore + X_GetWindowAttributes, [&](Server& server) {
    return server.visuals.describe(*server.visuals.meaning_of(wanted->visualid));
  });
  *count = info ? 1 : 0;
  return info;
}
