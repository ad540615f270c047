// Puts frames into a window or a pixmap.
//
// It keeps the image that it sent last. Without shared memory only what differs from that travels, to a pixmap on the
// server, from which the window is then repainted: so nobody needs to know what was exposed or drawn over.
#pragma once

#include "frontends/glx/present/image_memory.h"
#include "frontends/glx/present/target.h"
#include "frontends/glx/wire/frame.h"
#include "frontends/glx/wire/update.h"
#include "support/repaints.h"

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
  void set_codec(PixelCodec codec);
  [[nodiscard]] Target& target() { return target_; }

  // Old programs flush the front buffer after each thing that they draw, so many flushes may count as one frame.
  enum class Occasion : uint8_t { kSwap, kSubBuffer, kFlush };
  // For a flush, the frame is the front buffer, and the area holds what has changed in it. It waits for a server that
  // shares our memory, and for any other only if that is behind.
  void show(const Frame& frame, const Rect& area, Occasion occasion);
  // For a front buffer that has changed in places that no flush will name.
  void mark_outdated() { is_up_to_date_ = false; }
  // Draws fills straight into the target. The next frame covers them.
  void paint_over(const Update& fills);
  // This one needs no lock.
  [[nodiscard]] bool is_unconfirmed() const { return is_unconfirmed_; }
  void wait_until_shown();
  // Whether the window was on the screen for all that was sent, and that was before this request.
  bool has_shown_all_before(uint32_t request);
  // Frees the last image, here and on the server.
  void release_image();

  // Each fills a frame: with what was shown last, from the lower left corner, and with what the target holds now.
  void recall(const Frame& frame) const;
  void fetch(const Frame& frame);
  // Takes over only the pixels that X has changed since. The others keep their alpha, and drawing that is yet to be
  // shown.
  void fetch_changes(const Frame& frame);

 private:
  void fit(const Frame& frame);
  Rect area_to_repaint(const Frame& frame, const Rect& changed, Occasion occasion);
  void end_frame();
  [[nodiscard]] Image image_in(uint8_t* memory) const { return {{memory, stride_}, image_format()}; }
  [[nodiscard]] Image shown() const { return image_in(image_->data()); }
  void encode(const Frame& frame, const Rect& area, const Image& result) const;
  void put_shared(xcb_drawable_t destination, const Rect& area);
  size_t send_over_the_wire(const Frame& frame, const Rect& area, const Rect& repainted);
  size_t repaint_from_copy(const Rect& area);
  void decode_changes(xcb_drawable_t source, const Rect& rows, const Frame& frame);

  Connection& connection_;
  pipe_screen* screen_;
  Target target_;
  PixelCodec codec_;
  xcb_gcontext_t gc_;

  int width_ = 0;
  int height_ = 0;
  ptrdiff_t stride_ = 0;
  std::optional<ImageMemory> image_;
  // Whether the image holds all of the front buffer, as that was when it was last shown.
  bool is_up_to_date_ = false;
  RepaintTime last_repaint_;
  std::atomic<bool> is_unconfirmed_ = false;

  // The rest are for when no memory is shared.
  std::vector<uint8_t> next_image_;
  // The server's copy of the image, or 0.
  xcb_pixmap_t copy_ = 0;
  // Since the last frame that was followed by a question.
  size_t flushed_bytes_ = 0;
  bool was_scrolling_ = false;
};

}  // namespace rasterpos::glx
