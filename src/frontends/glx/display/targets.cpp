#include "frontends/glx/display/targets.h"

#include <algorithm>
#include <numeric>

#include "frontends/glx/display/index_windows.h"

namespace rasterpos::glx {
namespace {

Rgb cube_color(size_t place) {
  const auto level = [](size_t digit) {
    return static_cast<uint16_t>(digit % kCubeLevels * 0xffff / (kCubeLevels - 1));
  };
  return {level(place / kCubeLevels / kCubeLevels), level(place / kCubeLevels), level(place)};
}

// Asks for each colour, and then takes the nearest that the colormap has.
ColorCube allocate_cube(const Connection& connection, Colormap colormap) {
  xcb_connection_t* xcb = connection.xcb();
  ColorCube cube{};
  for (size_t place = 0; place < cube.size(); ++place) {
    const Rgb color = cube_color(place);
    xcb_discard_reply(xcb, xcb_alloc_color(xcb, colormap, color[0], color[1], color[2]).sequence);
  }
  std::array<uint32_t, 256> pixels{};
  std::iota(pixels.begin(), pixels.end(), 0);
  const auto reply =
      connection.reply(xcb_query_colors_reply, xcb_query_colors(xcb, colormap, pixels.size(), pixels.data()));
  if (!reply) return cube;
  const std::span cells(xcb_query_colors_colors(reply.get()), xcb_query_colors_colors_length(reply.get()));
  for (size_t place = 0; place < cube.size(); ++place) {
    const Rgb color = cube_color(place);
    const auto distance = [&](const xcb_rgb_t& cell) {
      return std::abs(cell.red - color[0]) + std::abs(cell.green - color[1]) + std::abs(cell.blue - color[2]);
    };
    cube[place] = std::ranges::min_element(cells, {}, distance) - cells.begin();
  }
  return cube;
}

PixelCodec codec_for(const Connection& connection, const Config& config, const XVisual& visual, Colormap colormap) {
  const ImageFormat format = connection.image_format(visual);
  if (config.indexed) return visual.has_masks() ? PixelCodec::for_palette(format, {}) : PixelCodec::for_indices(format);
  if (visual.has_masks()) return PixelCodec::for_colors(config.color, format);
  if (visual.depth != 8) throw Error(BadMatch);
  return PixelCodec::for_colors(config.color, format, allocate_cube(connection, colormap));
}

struct WindowFacts {
  Size size;
  XVisual visual;
  // The visual that the program thinks it has.
  VisualID apparent_visual;
  Colormap colormap;
};

// Under the connection's lock. Empty if it is no window.
std::optional<WindowFacts> examine(Server& server, Window window) {
  const Connection& connection = *server.connection;
  const auto asked = xcb_get_window_attributes(connection.xcb(), window);
  const auto geometry = connection.reply(xcb_get_geometry_reply, xcb_get_geometry(connection.xcb(), window));
  const auto attributes = connection.reply(xcb_get_window_attributes_reply, asked);
  if (!geometry || !attributes) return std::nullopt;
  const std::optional<XVisual> visual = server.visuals.server_visual(attributes->visual);
  if (!visual || attributes->_class == XCB_WINDOW_CLASS_INPUT_ONLY) throw Error(BadMatch, window);
  const auto emulated = server.emulation.windows.find(window);
  return WindowFacts{{geometry->width, geometry->height},
                     *visual,
                     emulated ? emulated->visual->visual.visualid : visual->id,
                     attributes->colormap};
}

std::shared_ptr<Canvas> adopt(Server& server, Window window, const WindowFacts& facts, const Config& config) {
  const bool has_cells = facts.apparent_visual != facts.visual.id || !facts.visual.has_masks();
  if (config.indexed && !has_cells) throw Error(BadMatch, window);
  server.renderer();
  auto drawable = std::make_shared<Canvas>(server.connection, config, Canvas::Kind::kWindow, window, facts.size,
                                           codec_for(*server.connection, config, facts.visual, facts.colormap));
  drawable->call_after_flush([](Display* display) {
    if (const std::shared_ptr<Server> owner = Server::existing(display)) owner->sweep.step(*owner);
  });
  server.drawables.put(window, drawable);
  apply_colormap(server, window);
  return drawable;
}

bool has_all_buffers(const Config& drawable, const Config& context) {
  return context.is_compatible_with(drawable) && drawable.double_buffered >= context.double_buffered &&
         drawable.depth_bits >= context.depth_bits && drawable.stencil_bits >= context.stencil_bits &&
         drawable.accumulates >= context.accumulates && drawable.samples >= context.samples;
}

// A server has many names, such as ":0" and ":0.0", and two servers may give out the same number.
bool has_name_on(Server& server, GLXDrawable name) {
  const Connection::Lock lock(*server.connection);
  const auto geometry = server.connection->ask_geometry(name);
  return geometry && geometry->depth == 1 && Size{geometry->width, geometry->height} == Size{1, 1};
}

}  // namespace

std::shared_ptr<Canvas> known_drawable(Server& server, GLXDrawable name) {
  if (std::shared_ptr<Canvas> own = server.drawables.find(name)) return own;
  for (const auto& [display, other] : Server::all()) {
    std::shared_ptr<Canvas> drawable = other->drawables.find(name);
    // A bare window gets a drawable of this connection's, whose requests are then in order with the program's.
    if (drawable && drawable->target() != name && (other->name == server.name || has_name_on(server, name)))
      return drawable;
  }
  return nullptr;
}

std::shared_ptr<Canvas> drawable_for(Server& server, GLXDrawable name, const std::optional<Config>& config) {
  const auto serves = [&](const std::shared_ptr<Canvas>& known) {
    return known && (!config || known->target() != name || has_all_buffers(known->config(), *config) ||
                     known->properties().is_glx_window);
  };
  if (auto known = known_drawable(server, name); serves(known)) return known;
  const Connection::Lock lock(*server.connection);
  if (auto known = server.drawables.find(name); serves(known)) return known;

  const std::optional<WindowFacts> facts = examine(server, name);
  if (!facts) throw Error(GlxError::kBadDrawable, name);
  const Config* chosen = config ? &*config : server.visuals.meaning_of(facts->apparent_visual);
  if (!chosen) throw Error(BadMatch, name);
  return adopt(server, name, *facts, *chosen);
}

std::shared_ptr<Canvas> make_window(Server& server, Window window, const Config& config) {
  const Connection::Lock lock(*server.connection);
  const std::optional<WindowFacts> facts = examine(server, window);
  if (!facts) throw Error(BadWindow, window);
  if (!config.indexed && facts->visual.kind != config.visual.kind) throw Error(BadMatch, window);
  std::shared_ptr<Canvas> drawable = adopt(server, window, *facts, config);
  drawable->properties().is_glx_window = true;
  return drawable;
}

std::shared_ptr<Canvas> make_pixmap(Server& server, Pixmap pixmap, const Config& config, Colormap colormap) {
  const Connection& connection = *server.connection;
  const Connection::Lock lock(connection);
  const auto as_window = xcb_get_window_attributes(connection.xcb(), pixmap);
  const auto geometry = connection.reply(xcb_get_geometry_reply, xcb_get_geometry(connection.xcb(), pixmap));
  if (connection.reply(xcb_get_window_attributes_reply, as_window) || !geometry) throw Error(BadPixmap, pixmap);

  std::optional<XVisual> visual = config.visual;
  if (geometry->depth != config.visual.depth)
    visual = config.indexed ? std::nullopt : server.visuals.true_color_of_depth(config.screen, geometry->depth);
  if (const auto wide = server.emulation.pixmaps.find(pixmap); wide && config.indexed)
    visual = XVisual{config.visual.id, wide->visual->host_facts.depth, PseudoColor};
  if (colormap == None) colormap = DefaultColormap(connection.display(), config.screen);
  // The system's Mesa takes any depth. With one that no visual has, GL's drawing stays with GL.
  std::optional<PixelCodec> codec;
  if (visual) codec = codec_for(connection, config, *visual, colormap);
  server.renderer();
  return std::make_shared<Canvas>(server.connection, config, Canvas::Kind::kPixmap, pixmap,
                                  Size{geometry->width, geometry->height}, std::move(codec));
}

GLXDrawable give_name(Server& server, const std::shared_ptr<Canvas>& drawable) {
  const Connection& connection = *server.connection;
  const Connection::Lock lock(connection);
  const GLXDrawable name = xcb_generate_id(connection.xcb());
  server.drawables.put(name, drawable);
  const Window root = DefaultRootWindow(connection.display());
  connection.ignore_errors(xcb_create_pixmap_checked(connection.xcb(), /*depth=*/1, name, root, 1, 1));
  xcb_flush(connection.xcb());
  return name;
}

void free_name(Server& server, GLXDrawable name) {
  const Connection& connection = *server.connection;
  const Connection::Lock lock(connection);
  connection.ignore_errors(xcb_free_pixmap_checked(connection.xcb(), name));
}

}  // namespace rasterpos::glx
