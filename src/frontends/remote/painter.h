// Draws into one drawable with core X requests.
#pragma once

#include <optional>

#include "frontends/remote/outbox.h"
#include "frontends/remote/resources.h"
#include "frontends/wire/bitmap_format.h"
#include "frontends/wire/update.h"

namespace rasterpos::remote {

wire::BitmapFormat bitmap_format_of(xcb_connection_t* xcb);
// Nothing unless the server has images of this depth, with whole bytes for a pixel.
std::optional<wire::PixelFormat> pixel_format_of(xcb_connection_t* xcb, int depth);

class Painter {
 public:
  // The GC has the function "copy" and a background of 0, and is left so. With a form, all is counted as that.
  Painter(Outbox& outbox, const wire::BitmapFormat& bitmaps, Sheet target, std::optional<Form> form = std::nullopt)
      : outbox_(outbox), bitmaps_(bitmaps), target_(target), form_(form) {}

  // `next` holds the pixels of the update's images.
  void apply(const wire::Update& update, const wire::Image& next);
  // Sets the marks to their values. `stencil` is a pixmap of depth 1 and of the target's size.
  void ink(const std::map<uint32_t, wire::Marks>& inks, Sheet stencil);
  void fill(uint32_t pixel, const Rect& area);
  // Takes the area from this far to the left and above in `source`.
  void copy(xcb_drawable_t source, const Rect& area, int dx = 0, int dy = 0);
  void copy_plane(xcb_drawable_t source, const Rect& area, int plane);
  // `which` is one of XCB_GC_*.
  void change_gc(uint32_t which, uint32_t value, Form form = Form::kOther);

 private:
  template <class Item>
  void send_shapes(Form form, uint8_t opcode, const std::vector<Item>& shapes);
  void put(Form form, uint8_t format, int depth, const Rect& area);
  void put_image(const Rect& area, const wire::Image& next);
  // It gives the areas that it has drawn.
  std::vector<Rect> put_layers(std::span<const wire::Layer> layers);
  Rect put_neighbours(std::span<const wire::Layer> neighbours);
  void fill(Form form, const std::vector<Rect>& areas);

  Outbox& outbox_;
  wire::BitmapFormat bitmaps_;
  Sheet target_;
  std::optional<Form> form_;
  std::vector<uint8_t> data_;
};

}  // namespace rasterpos::remote
