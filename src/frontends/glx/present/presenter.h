// Puts frames into a window or a pixmap.
//
// It keeps the image that it sent last. Without shared memory only what differs from that travels, to a pixmap on the
// server, which then repaints the window whole: so nobody needs to know what was exposed or drawn over.
#pragma once

#include "frontends/glx/present/flight.h"
#include "frontends/glx/present/image_memory.h"
#include "frontends/glx/wire/frame.h"
#include "frontends/glx/wire/update.h"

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

  // Old programs flush the front buffer after each thing that they draw, so many flushes may count as one frame.
  enum class Occasion : uint8_t { kSwap, kFlush };
  // Waits for the server only if that is behind.
  void show(const Frame& frame, const Rect& area, Occasion occasion);
  // Draws fills straight into the target. The next frame covers them.
  void paint_over(const Update& fills);
  void wait_until_shown();

  // Both are empty if the target is gone. The second does not wait, and is also empty if there is no news.
  std::optional<Size> ask_size();
  std::optional<Size> take_reported_size() { return flight_.take_reported_size(); }

  // Each fills a frame: with what was shown last, if that had its size, and with what the target holds now.
  void recall(const Frame& frame) const;
  void fetch(const Frame& frame);
  // Takes over only the pixels that X has changed since. The others keep their alpha, and drawing that is yet to be
  // shown.
  void fetch_changes(const Frame& frame);

 private:
  void fit(const Frame& frame);
  void free_copy();
  void server_caught_up();
  [[nodiscard]] Image image_in(uint8_t* memory) const { return {{memory, stride_}, image_format()}; }
  [[nodiscard]] Image shown() const { return image_in(image_->data()); }
  void encode(const Frame& frame, const Rect& area, const Image& result) const;
  void put_shared(xcb_drawable_t destination, const Rect& area);
  size_t send_over_the_wire(const Frame& frame, const Rect& area);
  void decode_changes(xcb_drawable_t source, const Rect& rows, const Frame& frame);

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
  bool is_unconfirmed_ = false;

  // The rest are for when no memory is shared.
  std::vector<uint8_t> next_image_;
  // The server's copy of the image, or 0.
  xcb_pixmap_t copy_ = 0;
  FramesInFlight flight_;
  size_t flushed_bytes_ = 0;
  bool was_scrolling_ = false;
};

}  // namespace rasterpos::glx
