#include "frontends/remote/painter.h"

#include <utility>

namespace rasterpos::remote {
namespace {

using namespace wire;

int16_t coordinate(int value) { return static_cast<int16_t>(value); }
uint16_t extent(int value) { return static_cast<uint16_t>(value); }

}  // namespace

BitmapFormat bitmap_format_of(xcb_connection_t* xcb) {
  const xcb_setup_t* setup = xcb_get_setup(xcb);
  if (!setup) return {};
  const bool orders_differ = setup->bitmap_format_bit_order != setup->image_byte_order;
  return {.row_alignment = setup->bitmap_format_scanline_pad / 8,
          .high_bit_first = setup->bitmap_format_bit_order == XCB_IMAGE_ORDER_MSB_FIRST,
          .byte_flip = orders_differ ? setup->bitmap_format_scanline_unit / 8 - 1 : 0};
}

std::optional<PixelFormat> pixel_format_of(xcb_connection_t* xcb, int depth) {
  const xcb_setup_t* setup = xcb_get_setup(xcb);
  if (!setup) return std::nullopt;
  for (auto formats = xcb_setup_pixmap_formats_iterator(setup); formats.rem != 0; xcb_format_next(&formats)) {
    if (formats.data->depth != depth || formats.data->bits_per_pixel < 8) continue;
    return PixelFormat{depth, formats.data->bits_per_pixel / 8, formats.data->scanline_pad / 8,
                       setup->image_byte_order == XCB_IMAGE_ORDER_MSB_FIRST};
  }
  return std::nullopt;
}

// PolyPoint and PolyFillRectangle start alike.
template <class Item>
void Painter::send_shapes(Form form, uint8_t opcode, const std::vector<Item>& shapes) {
  constexpr size_t kMostInOne = 2000;
  for (size_t done = 0; done < shapes.size(); done += kMostInOne) {
    outbox_.add(form_.value_or(form),
                xcb_poly_point_request_t{opcode, XCB_COORD_MODE_ORIGIN, 0, target_.name, target_.gc},
                std::span(shapes).subspan(done, std::min(kMostInOne, shapes.size() - done)));
  }
}

void Painter::change_gc(uint32_t which, uint32_t value, Form form) {
  outbox_.add(form_.value_or(form), xcb_change_gc_request_t{XCB_CHANGE_GC, 0, 0, target_.gc, which},
              std::span<const uint32_t>(&value, 1));
}

void Painter::copy(xcb_drawable_t source, const Rect& area, int dx, int dy) {
  outbox_.add(Form::kOther,
              xcb_copy_area_request_t{XCB_COPY_AREA, 0, 0, source, target_.name, target_.gc, coordinate(area.x0 - dx),
                                      coordinate(area.y0 - dy), coordinate(area.x0), coordinate(area.y0),
                                      extent(area.width()), extent(area.height())});
}

void Painter::copy_plane(xcb_drawable_t source, const Rect& area, int plane) {
  const int16_t x = coordinate(area.x0);
  const int16_t y = coordinate(area.y0);
  outbox_.add(Form::kOther, xcb_copy_plane_request_t{XCB_COPY_PLANE, 0, 0, source, target_.name, target_.gc, x, y, x, y,
                                                     extent(area.width()), extent(area.height()), 1U << plane});
}

void Painter::put(Form form, uint8_t format, int depth, const Rect& area) {
  xcb_put_image_request_t request{XCB_PUT_IMAGE,
                                  format,
                                  0,
                                  target_.name,
                                  target_.gc,
                                  extent(area.width()),
                                  extent(area.height()),
                                  coordinate(area.x0),
                                  coordinate(area.y0),
                                  0,
                                  static_cast<uint8_t>(depth),
                                  {}};
  outbox_.add(form_.value_or(form), request, std::span<const uint8_t>(data_));
}

void Painter::put_image(const Rect& area, const Image& next) {
  const size_t row_bytes = next.format.row_bytes(area.width());
  data_.resize(row_bytes * area.height());
  for (int y = area.y0; y < area.y1; ++y)
    std::memcpy(&data_[(y - area.y0) * row_bytes], next.at(area.x0, y), next.bytes_of(area.width()));
  put(Form::kImages, XCB_IMAGE_FORMAT_Z_PIXMAP, next.format.depth, area);
}

Rect Painter::put_neighbours(std::span<const Layer> neighbours) {
  const auto is_empty = [&](int y) {
    return std::ranges::all_of(neighbours, [&](const Layer& layer) { return layer.rows[y] == 0; });
  };
  int top = 0;
  int bottom = kCellSize;
  while (top < bottom && is_empty(top)) ++top;
  while (top < bottom && is_empty(bottom - 1)) --bottom;

  data_.resize(4 * neighbours.size() * (bottom - top));
  uint8_t* word = data_.data();
  for (int y = top; y < bottom; ++y) {
    for (const Layer& layer : neighbours) bitmaps_.store(layer.rows[y], std::exchange(word, word + 4));
  }
  const Rect& first = neighbours.front().cell;
  const Rect area{first.x0, first.y0 + top, first.x0 + kCellSize * static_cast<int>(neighbours.size()),
                  first.y0 + bottom};
  put(Form::kBitmaps, XCB_IMAGE_FORMAT_XY_BITMAP, 1, area);
  return area;
}

std::vector<Rect> Painter::put_layers(std::span<const Layer> layers) {
  std::vector<Rect> areas;
  for (size_t first = 0, end = 0; first < layers.size(); first = end) {
    const auto touches_the_last = [&](size_t index) {
      return layers[index].cell.x0 == layers[index - 1].cell.x1 && layers[index].cell.y0 == layers[index - 1].cell.y0;
    };
    for (end = first + 1; end < layers.size() && touches_the_last(end);) ++end;
    areas.push_back(put_neighbours(layers.subspan(first, end - first)));
  }
  return areas;
}

void Painter::fill(Form form, const std::vector<Rect>& areas) {
  std::vector<xcb_point_t> points;
  std::vector<xcb_rectangle_t> rectangles;
  for (const Rect& area : areas) {
    if (area.pixels() == 1) {
      points.push_back({coordinate(area.x0), coordinate(area.y0)});
    } else {
      rectangles.push_back({coordinate(area.x0), coordinate(area.y0), extent(area.width()), extent(area.height())});
    }
  }
  send_shapes(form, XCB_POLY_POINT, points);
  send_shapes(form, XCB_POLY_FILL_RECTANGLE, rectangles);
}

void Painter::fill(uint32_t pixel, const Rect& area) {
  change_gc(XCB_GC_FOREGROUND, pixel);
  fill(Form::kOther, {area});
}

void Painter::apply(const Update& update, const Image& next) {
  for (const Rect& area : update.images) put_image(area, next);
  for (const auto& [pixel, areas] : update.fills) {
    change_gc(XCB_GC_FOREGROUND, pixel, Form::kFills);
    fill(Form::kFills, areas);
  }
  if (update.marks.empty()) return;
  change_gc(XCB_GC_FUNCTION, XCB_GX_XOR);
  for (const auto& [value, marks] : update.marks) {
    change_gc(XCB_GC_FOREGROUND, value, marks.runs.empty() ? Form::kBitmaps : Form::kRuns);
    fill(Form::kRuns, marks.runs);
    put_layers(marks.layers);
  }
  change_gc(XCB_GC_FUNCTION, XCB_GX_COPY);
}

// A one-bit image would also paint its background, so it goes into a stipple.
void Painter::ink(const std::map<uint32_t, Marks>& inks, Sheet stencil) {
  Painter on_stencil(outbox_, bitmaps_, stencil, form_);
  on_stencil.change_gc(XCB_GC_FOREGROUND, 1);
  for (const auto& [pixel, marks] : inks) {
    change_gc(XCB_GC_FOREGROUND, pixel);
    fill(Form::kRuns, marks.runs);
    if (marks.layers.empty()) continue;
    const std::vector<Rect> areas = on_stencil.put_layers(marks.layers);
    // The server may have copied the stipple when it was last set.
    change_gc(XCB_GC_STIPPLE, stencil.name);
    change_gc(XCB_GC_FILL_STYLE, XCB_FILL_STYLE_STIPPLED);
    fill(Form::kBitmaps, areas);
    change_gc(XCB_GC_FILL_STYLE, XCB_FILL_STYLE_SOLID);
  }
}

}  // namespace rasterpos::remote
