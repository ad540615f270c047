// Draws into one drawable with core X requests, whose errors nobody hears of. It is used under the connection's lock.
#pragma once

#include <span>

#include "frontends/glx/present/connection.h"
#include "frontends/glx/wire/update.h"

namespace rasterpos::glx {

// One that a Painter can use, and that causes no events.
xcb_gcontext_t create_gc(const Connection& connection, xcb_drawable_t target);

class Painter {
 public:
  // The GC has the function "copy" and a background of 0, and is left so.
  Painter(const Connection& connection, xcb_drawable_t target, xcb_gcontext_t gc)
      : connection_(connection), target_(target), gc_(gc) {}

  // `next` holds the pixels of the update's images.
  void apply(const Update& update, const Image& next);
  // Takes the area from this far to the left and above in `source`.
  void copy(xcb_drawable_t source, const Rect& area, int dx = 0, int dy = 0);

  [[nodiscard]] size_t bytes_sent() const { return bytes_sent_; }

 private:
  template <class Request, class Item>
  void send(uint8_t opcode, Request request, std::span<const Item> items);
  template <class Item>
  void send_shapes(uint8_t opcode, const std::vector<Item>& shapes);
  void change_gc(uint32_t which, uint32_t value);
  void put(uint8_t format, int depth, const Rect& area);
  void put_image(const Rect& area, const Image& next);
  void put_layers(std::span<const Layer> neighbours);
  void draw(const Marks& marks);
  void fill(const std::vector<Rect>& areas);

  const Connection& connection_;
  xcb_drawable_t target_;
  xcb_gcontext_t gc_;
  std::vector<uint8_t> data_;
  size_t bytes_sent_ = 0;
};

}  // namespace rasterpos::glx
