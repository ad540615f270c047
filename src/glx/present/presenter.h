// Puts frames into a window or a pixmap.
//
// It keeps the image that it sent last. Without shared memory only what differs from that travels, to a pixmap on the
// server, which then repaints the window whole: so nobody needs to know what was exposed or drawn over.
#pragma once

#include "glx/pixels/frame.h"
#include "glx/present/image_memory.h"

struct pipe_screen;

namespace rasterpos::glx {

// All of it is used under the connection's lock, and all but the destructor only while the display is open.
class Presenter {
 public:
  // The threads of the screen help.
  Presenter(Connection& connection, pipe_screen* screen, XID target, bool is_window, PixelCodec codec);
  ~Presenter();
  Presenter(const Presenter&) = delete;
  Presenter& operator=(const Presenter&) = delete;

  [[nodiscard]] const ImageFormat& image_format() const { return codec_.image(); }
  void set_codec(PixelCodec codec) { codec_ = std::move(codec); }

  // Does not wait for the server.
  void show(const Frame& frame, const Rect& area);
  // A reply came after the last show(), so the server has read the image.
  void server_caught_up() { is_in_flight_ = false; }
  void wait_until_shown();

  // Each fills a frame: with what was shown last, if that had its size, and with what the target holds now.
  void recall(const Frame& frame) const;
  void fetch(const Frame& frame);
  // Takes over only the pixels that X has changed since. The others keep their alpha, and drawing that is yet to be
  // shown.
  void fetch_changes(const Frame& frame);

 private:
  void fit(const Frame& frame);
  void free_copy();
  [[nodiscard]] uint8_t* at(int x, int y) const { return image_->data() + y * stride_ + x * pixel_bytes(); }
  [[nodiscard]] ptrdiff_t pixel_bytes() const { return codec_.image().pixel_bytes; }
  void encode(const Frame& frame, int x, int y, int count, uint8_t* result) const;
  [[nodiscard]] Allocation<xcb_get_image_reply_t> get_image(xcb_drawable_t source, const Rect& area) const;
  void decode_changes(xcb_drawable_t source, const Rect& rows, const Frame& frame);
  void copy_rectangle(xcb_drawable_t from, xcb_drawable_t to, const Rect& area) const;
  void put_shared(xcb_drawable_t destination, const Rect& area);
  void send_shared(const Frame& frame, const Rect& area);
  void send_changes(const Frame& frame, const Rect& band);
  void put(const Rect& area, std::vector<uint8_t>& buffer) const;

  Connection& connection_;
  pipe_screen* screen_;
  XID target_;
  bool is_window_;
  PixelCodec codec_;
  xcb_gcontext_t gc_;

  int width_ = 0;
  int height_ = 0;
  ptrdiff_t stride_ = 0;
  std::optional<ImageMemory> image_;
  bool is_in_flight_ = false;
  // The server's copy of the image, or 0.
  xcb_pixmap_t copy_ = 0;
};

}  // namespace rasterpos::glx
