#include "frontends/glx/display/index_windows.h"

#include "frontends/remote/painter.h"

namespace rasterpos::glx {
namespace {

constexpr Rect kAnywhere{0, 0, kLargestDrawable, kLargestDrawable};

Rect at_origin(const Rect& area) { return {0, 0, area.width(), area.height()}; }

Window root_of(const Server& server, const EmulatedVisual& visual) {
  return RootWindow(server.connection->display(), visual.screen);
}

// What a window does not show comes as `hidden`.
std::vector<uint32_t> fetch_pixels(const Server& server, const EmulatedVisual& visual, Drawable source,
                                   const Rect& area, uint32_t hidden) {
  std::vector<uint32_t> pixels(area.pixels(), hidden);
  if (area.empty()) return pixels;
  const Connection& connection = *server.connection;
  const ImageFormat format = connection.image_format(visual.host_facts);
  const ScratchPixmap copy(connection, root_of(server, visual), format.visual.depth, at_origin(area));
  copy.take(source, area, hidden);
  const auto image = get_image(connection, copy.name(), format, at_origin(area));
  for (ptrdiff_t y = 0; image && y < area.height(); ++y) {
    format.read_pixels(xcb_get_image_data(image.get()) + y * format.row_bytes(area.width()), area.width(),
                       &pixels[y * area.width()]);
  }
  return pixels;
}

IndexImage fetch_from_window(Server& server, Window name, const EmulatedWindow& window, const Rect& wanted) {
  const auto geometry = server.connection->ask_geometry(name);
  const Rect area = geometry ? intersect(wanted, {0, 0, geometry->width, geometry->height}) : Rect{};
  return indices_in(server, name, window, area,
                    fetch_pixels(server, *window.visual, name, area, unused_pixel(window.shown)));
}

// A frame of GL covers all that was there.
void notice_frames(EmulatedWindow& window, Canvas* canvas) {
  const std::optional<IndexPixels> colors = canvas ? canvas->take_colors_of_new_frame() : std::nullopt;
  if (!colors) return;
  window.shown = *colors;
  window.shows_frame = true;
  window.drawn.reset();
}

void update_paint(const Connection& connection, Window name, uint32_t which, Paint& paint, const IndexPixels& pixels) {
  if (!paint.index || paint.pixel == pixels[*paint.index]) return;
  paint.pixel = pixels[*paint.index];
  connection.ignore_errors(xcb_change_window_attributes_checked(connection.xcb(), name, which, &paint.pixel));
}

void follow_colormap(Server& server, Window name, EmulatedWindow& window) {
  const Connection& connection = *server.connection;
  const std::shared_ptr<Canvas> canvas = server.drawables.find(name);
  notice_frames(window, canvas.get());
  const IndexPixels& pixels = window.colors->pixels;
  update_paint(connection, name, XCB_CW_BACK_PIXEL, window.background, pixels);
  update_paint(connection, name, XCB_CW_BORDER_PIXEL, window.border, pixels);
  if (window.shown == pixels) return;

  const IndexSet changed = differences(window.shown, pixels);
  const std::optional<uint8_t> background = window.background.index;
  const bool base_changed =
      window.shows_frame ? canvas && canvas->shows_any(changed) : background && changed[*background];
  if (window.drawn.any() && (base_changed || (changed & window.drawn).any())) {
    // Only the server knows what X has drawn.
    const IndexImage picture = fetch_from_window(server, name, window, kAnywhere);
    if (!picture.area.empty()) make_scratch(server, *window.visual, picture, pixels)->give(name, picture.area);
  } else if (base_changed && window.shows_frame) {
    canvas->repaint(changed);
  } else if (base_changed) {
    connection.ignore_errors(xcb_clear_area_checked(connection.xcb(), /*exposures=*/0, name, 0, 0, 0, 0));
  }
  window.shown = pixels;
}

}  // namespace

void show_new_colors(Server& server) {
  if (!server.emulation.has_new_colors) return;
  const Connection::Lock lock(*server.connection);
  if (!server.emulation.has_new_colors.exchange(false) || !server.connection->display()) return;
  for (const auto& [name, window] : server.emulation.windows.snapshot()) follow_colormap(server, name, *window);
  xcb_flush(server.connection->xcb());
}

void take_core_drawing(Server& server, Canvas& canvas) {
  if (!canvas.config().indexed) return;
  const Connection::Lock lock(*server.connection);
  const auto window = settled_window(server, canvas.target());
  if (!window || window->drawn.none()) return;
  const IndexImage picture = fetch_from_window(server, canvas.target(), *window, kAnywhere);
  canvas.write_front(picture);
  window->shows_frame = true;
  window->drawn |= picture.used();
}

void apply_colormap(Server& server, Window name) {
  const auto window = server.emulation.windows.find(name);
  const std::shared_ptr<Canvas> canvas = server.drawables.find(name);
  if (window && canvas) canvas->use_colors({window->colors, &window->colors->pixels});
}

std::shared_ptr<EmulatedWindow> settled_window(Server& server, XID name) {
  auto window = server.emulation.windows.find(name);
  if (window) follow_colormap(server, name, *window);
  return window;
}

IndexImage indices_in(Server& server, Window name, const EmulatedWindow& window, const Rect& area,
                      std::span<const uint32_t> pixels) {
  IndexImage image(area, window.background.index.value_or(0));
  if (const std::shared_ptr<Canvas> canvas = server.drawables.find(name); canvas && window.shows_frame)
    canvas->read_front(image);
  recognize(pixels, window.shown, window.drawn, image);
  return image;
}

IndexImage fetch_indices(Server& server, Drawable source, const Rect& area) {
  if (const auto window = settled_window(server, source)) return fetch_from_window(server, source, *window, area);
  const auto pixmap = server.emulation.pixmaps.find(source);
  if (!pixmap) return IndexImage();
  IndexImage image(intersect(area, pixmap->whole));
  std::ranges::transform(fetch_pixels(server, *pixmap->visual, source, image.area, 0), image.indices.begin(),
                         [](uint32_t pixel) { return static_cast<uint8_t>(pixel); });
  return image;
}

std::unique_ptr<ScratchPixmap> make_scratch(Server& server, const EmulatedVisual& visual, const IndexImage& image,
                                            const IndexPixels& pixels) {
  const Connection& connection = *server.connection;
  const ImageFormat format = connection.image_format(visual.host_facts);
  const Rect whole = at_origin(image.area);
  std::vector<uint8_t> bytes = image.encoded(pixels, format);
  const wire::Image picture{{bytes.data(), static_cast<ptrdiff_t>(format.row_bytes(whole.x1))}, format};
  auto scratch = std::make_unique<ScratchPixmap>(connection, root_of(server, visual), format.visual.depth, whole);
  const wire::LinkKind link = connection.is_slow() ? wire::LinkKind::kSlow : wire::LinkKind::kFast;
  remote::Outbox outbox(connection.xcb());
  remote::Painter(outbox, connection.bitmap_format(), {scratch->name(), scratch->gc()})
      .apply(plan_update(picture, nullptr, whole, link), picture);
  return scratch;
}

void forget_destroyed_windows(Server& server) {
  constexpr size_t kFewestBetweenSweeps = 64;
  Emulation& emulation = server.emulation;
  if (emulation.windows_until_sweep-- != 0) return;
  std::vector<xcb_window_t> windows;
  for (const auto& [name, window] : emulation.windows.snapshot()) windows.push_back(name);
  const std::vector<xcb_window_t> destroyed = server.connection->destroyed_among(windows);
  for (const Window name : destroyed) emulation.windows.take(name);
  emulation.windows_until_sweep = kFewestBetweenSweeps + windows.size() - destroyed.size();
}

}  // namespace rasterpos::glx
