// Xlib's calls that send and fetch images. For an emulated window or a wide pixmap, the program's are of depth 8.
#include <X11/Xutil.h>
#include <X11/extensions/XShm.h>

#include <bit>

#include "frontends/glx/pseudocolor/colored_gc.h"

using namespace rasterpos::glx;
using rasterpos::Rect;

namespace {

struct ImageDeleter {
  void operator()(XImage* image) const { XDestroyImage(image); }
};
using OwnImage = std::unique_ptr<XImage, ImageDeleter>;

IndexImage indices_of(XImage& image, const Rect& area) {
  IndexImage result(area);
  const bool has_plain_bytes = image.format == ZPixmap && image.bits_per_pixel == kIndexDepth;
  for (int y = area.y0; y < area.y1; ++y) {
    const char* row = image.data + ptrdiff_t{y} * image.bytes_per_line;
    for (int x = area.x0; x < area.x1; ++x) result.at(x, y) = has_plain_bytes ? row[x] : XGetPixel(&image, x, y);
  }
  return result;
}

// Over memory that stays the caller's.
XImage host_image(const ImageFormat& format, const Rect& area, std::vector<uint8_t>& bytes) {
  XImage image{};
  image.width = area.width();
  image.height = area.height();
  image.format = ZPixmap;
  image.data = reinterpret_cast<char*>(bytes.data());
  image.byte_order = image.bitmap_bit_order = format.high_byte_first ? MSBFirst : LSBFirst;
  image.bitmap_unit = image.bitmap_pad = 8 * format.row_alignment;
  image.depth = format.visual.depth;
  image.bits_per_pixel = 8 * format.pixel_bytes;
  XInitImage(&image);
  return image;
}

// In XY format an image has only the planes that were asked for.
uint8_t planes_of(uint8_t index, uint8_t planes, int format) {
  if (format == ZPixmap) return index & planes;
  uint8_t packed = 0;
  for (int bit = kIndexDepth - 1; bit >= 0; --bit) {
    if ((planes >> bit & 1) != 0) packed = packed << 1 | (index >> bit & 1);
  }
  return packed;
}

XImage* image_of(Display* display, IndexImage indices, uint8_t planes, int format) {
  const Rect& area = indices.area;
  const int depth = format == ZPixmap ? kIndexDepth : std::popcount(planes);
  OwnImage image(XCreateImage(display, nullptr, depth, format, 0, nullptr, area.width(), area.height(), 32, 0));
  if (!image) return nullptr;
  const size_t layers = format == ZPixmap ? 1 : depth;
  image->data = static_cast<char*>(std::calloc(layers * image->height + 1, image->bytes_per_line));
  if (!image->data) throw std::bad_alloc();
  for (int y = area.y0; y < area.y1; ++y) {
    for (int x = area.x0; x < area.x1; ++x)
      XPutPixel(image.get(), x - area.x0, y - area.y0, planes_of(indices.at(x, y), planes, format));
  }
  return image.release();
}

}  // namespace

RASTERPOS_EXPORT int XPutImage(Display* display, Drawable target, GC gc, XImage* image, int x, int y, int to_x,
                               int to_y, unsigned width, unsigned height) {
  const auto put = RASTERPOS_XLIB(XPutImage);
  const auto put_as_it_is = [&] { return put(display, target, gc, image, x, y, to_x, to_y, width, height); };
  if (image->format == XYBitmap) return in_colors(display, target, gc, put_as_it_is);
  const EmulatedVisual* visual = emulated_visual_of(display, target);
  if (!visual || image->depth != kIndexDepth) return put_as_it_is();

  return translate(display, X_PutImage, [&](Server& server) {
    const Rect area = rasterpos::clip_box(x, y, width, height, {0, 0, image->width, image->height});
    if (area.empty()) return 0;
    const IndexImage indices = indices_of(*image, area);
    const ColoredGc colored(server, target, gc, ColoredGc::Source::kPixels);
    const ImageFormat format = server.connection->image_format(visual->host_facts);
    std::vector<uint8_t> bytes = indices.encoded(colored.pixels_for(indices), format);
    XImage wide = host_image(format, area, bytes);
    return put(display, target, gc, &wide, 0, 0, to_x, to_y, area.width(), area.height());
  });
}

RASTERPOS_EXPORT Bool XShmPutImage(Display* display, Drawable target, GC gc, XImage* image, int x, int y, int to_x,
                                   int to_y, unsigned width, unsigned height, Bool sends_event) {
  // Whoever calls this has loaded the library.
  static const auto put =
      reinterpret_cast<decltype(&XShmPutImage)>(function_of(rasterpos::object_named("libXext.so.6"), "XShmPutImage"));
  if (!put) return False;
  const EmulatedVisual* visual = emulated_visual_of(display, target);
  if (!visual || image->depth != kIndexDepth)
    return put(display, target, gc, image, x, y, to_x, to_y, width, height, sends_event);

  XPutImage(display, target, gc, image, x, y, to_x, to_y, width, height);
  // An empty image brings the event that the program may be waiting for.
  XImage empty = *image;
  empty.depth = visual->host_facts.depth;
  empty.width = empty.height = 0;
  return put(display, target, gc, &empty, 0, 0, 0, 0, 0, 0, sends_event);
}

RASTERPOS_EXPORT XImage* XGetImage(Display* display, Drawable source, int x, int y, unsigned width, unsigned height,
                                   unsigned long planes, int format) {
  const auto get = RASTERPOS_XLIB(XGetImage);
  // Any window may show part of an emulated one.
  flush_colors(display);
  if (!emulated_visual_of(display, source) || (format != ZPixmap && format != XYPixmap))
    return get(display, source, x, y, width, height, planes, format);

  return translate(display, X_GetImage, [&](Server& server) -> XImage* {
    const auto window = settled_window(server, source);
    const OwnImage wide(get(display, source, x, y, width, height, AllPlanes, ZPixmap));
    if (!wide) return nullptr;
    const Rect whole{0, 0, wide->width, wide->height};
    if (!window) return image_of(display, indices_of(*wide, whole), planes, format);
    std::vector<uint32_t> pixels;
    pixels.reserve(whole.pixels());
    for (int row = 0; row < whole.y1; ++row) {
      for (int column = 0; column < whole.x1; ++column) pixels.push_back(XGetPixel(wide.get(), column, row));
    }
    const Rect area{x, y, x + whole.x1, y + whole.y1};
    return image_of(display, indices_in(server, source, *window, area, pixels), planes, format);
  });
}
