#include "frontends/glx/present/painter.h"

#include <sys/uio.h>
#include <xcb/xcbext.h>

#include <utility>

namespace rasterpos::glx {
namespace {

int16_t coordinate(int value) { return static_cast<int16_t>(value); }
uint16_t extent(int value) { return static_cast<uint16_t>(value); }

}  // namespace

xcb_gcontext_t create_gc(const Connection& connection, xcb_drawable_t target) {
  const xcb_gcontext_t gc = xcb_generate_id(connection.xcb());
  const std::array<uint32_t, 2> zeros{};
  connection.ignore_errors(
      xcb_create_gc_checked(connection.xcb(), gc, target, XCB_GC_BACKGROUND | XCB_GC_GRAPHICS_EXPOSURES, zeros.data()));
  return gc;
}

// By hand, because a frame may have thousands, and xcb_discard_reply searches all that are still under way.
template <class Request, class Item>
void Painter::send(uint8_t opcode, Request request, std::span<const Item> items) {
  // xcb uses the two parts before ours. A part without memory is padding.
  std::array<iovec, 5> parts{{{},
                              {},
                              {&request, sizeof request},
                              {const_cast<Item*>(items.data()), items.size_bytes()},
                              {nullptr, -items.size_bytes() % 4}}};
  const xcb_protocol_request_t kind{3, nullptr, opcode, /*isvoid=*/1};
  xcb_send_request(connection_.xcb(), XCB_REQUEST_CHECKED | XCB_REQUEST_DISCARD_REPLY, &parts[2], &kind);
  bytes_sent_ += sizeof request + items.size_bytes();
}

// PolyPoint and PolyFillRectangle start alike.
template <class Item>
void Painter::send_shapes(uint8_t opcode, const std::vector<Item>& shapes) {
  constexpr size_t kMostInOne = 2000;
  for (size_t done = 0; done < shapes.size(); done += kMostInOne) {
    send(opcode, xcb_poly_point_request_t{0, XCB_COORD_MODE_ORIGIN, 0, target_, gc_},
         std::span(shapes).subspan(done, std::min(kMostInOne, shapes.size() - done)));
  }
}

void Painter::change_gc(uint32_t which, uint32_t value) {
  send(XCB_CHANGE_GC, xcb_change_gc_request_t{0, 0, 0, gc_, which}, std::span<const uint32_t>(&value, 1));
}

void Painter::copy(xcb_drawable_t source, const Rect& area, int dx, int dy) {
  send(XCB_COPY_AREA,
       xcb_copy_area_request_t{0, 0, 0, source, target_, gc_, coordinate(area.x0 - dx), coordinate(area.y0 - dy),
                               coordinate(area.x0), coordinate(area.y0), extent(area.width()), extent(area.height())},
       std::span<const uint8_t>());
}

void Painter::put(uint8_t format, int depth, const Rect& area) {
  send(XCB_PUT_IMAGE,
       xcb_put_image_request_t{0,
                               format,
                               0,
                               target_,
                               gc_,
                               extent(area.width()),
                               extent(area.height()),
                               coordinate(area.x0),
                               coordinate(area.y0),
                               0,
                               static_cast<uint8_t>(depth),
                               {}},
       std::span<const uint8_t>(data_));
}

void Painter::put_image(const Rect& area, const Image& next) {
  const size_t row_bytes = next.format.row_bytes(area.width());
  data_.resize(row_bytes * area.height());
  for (int y = area.y0; y < area.y1; ++y)
    std::memcpy(&data_[(y - area.y0) * row_bytes], next.at(area.x0, y), next.bytes_of(area.width()));
  put(XCB_IMAGE_FORMAT_Z_PIXMAP, next.format.visual.depth, area);
}

void Painter::put_layers(std::span<const Layer> neighbours) {
  const auto is_empty = [&](int y) {
    return std::ranges::all_of(neighbours, [&](const Layer& layer) { return layer.rows[y] == 0; });
  };
  int top = 0;
  int bottom = kCellSize;
  while (top < bottom && is_empty(top)) ++top;
  while (top < bottom && is_empty(bottom - 1)) --bottom;

  const BitmapFormat format = connection_.bitmap_format();
  data_.resize(4 * neighbours.size() * (bottom - top));
  uint8_t* word = data_.data();
  for (int y = top; y < bottom; ++y) {
    for (const Layer& layer : neighbours) format.store(layer.rows[y], std::exchange(word, word + 4));
  }
  const Rect& first = neighbours.front().cell;
  const int width = kCellSize * static_cast<int>(neighbours.size());
  put(XCB_IMAGE_FORMAT_XY_BITMAP, 1, {first.x0, first.y0 + top, first.x0 + width, first.y0 + bottom});
}

void Painter::fill(const std::vector<Rect>& areas) {
  std::vector<xcb_point_t> points;
  std::vector<xcb_rectangle_t> rectangles;
  for (const Rect& area : areas) {
    if (area.pixels() == 1) {
      points.push_back({coordinate(area.x0), coordinate(area.y0)});
    } else {
      rectangles.push_back({coordinate(area.x0), coordinate(area.y0), extent(area.width()), extent(area.height())});
    }
  }
  send_shapes(XCB_POLY_POINT, points);
  send_shapes(XCB_POLY_FILL_RECTANGLE, rectangles);
}

void Painter::draw(const Marks& marks) {
  fill(marks.runs);
  const std::span layers(marks.layers);
  for (size_t first = 0, end = 0; first < layers.size(); first = end) {
    const auto touches_the_last = [&](size_t index) {
      return layers[index].cell.x0 == layers[index - 1].cell.x1 && layers[index].cell.y0 == layers[index - 1].cell.y0;
    };
    for (end = first + 1; end < layers.size() && touches_the_last(end);) ++end;
    put_layers(layers.subspan(first, end - first));
  }
}

void Painter::apply(const Update& update, const Image& next) {
  for (const Rect& area : update.images) put_image(area, next);
  for (const auto& [pixel, areas] : update.fills) {
    change_gc(XCB_GC_FOREGROUND, pixel);
    fill(areas);
  }
  if (update.marks.empty()) return;
  change_gc(XCB_GC_FUNCTION, XCB_GX_XOR);
  for (const auto& [value, marks] : update.marks) {
    change_gc(XCB_GC_FOREGROUND, value);
    draw(marks);
  }
  change_gc(XCB_GC_FUNCTION, XCB_GX_COPY);
}

}  // namespace rasterpos::glx
