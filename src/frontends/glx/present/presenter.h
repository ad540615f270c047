// Puts frames into a window or a pixmap: through memory that the server shares with us, or else over the wire. Either
// way it keeps the image that it sent last.
#pragma once

#include "frontends/glx/codec/frame.h"
#include "frontends/glx/present/image_memory.h"
#include "frontends/glx/present/target.h"
#include "frontends/remote/wire_presenter.h"
#include "support/repaints.h"

struct pipe_screen;

namespace rasterpos::glx {

// All of it is used under the connection's lock, and all but the destructor only while the display is open.
class Presenter {
 public:
  // The threads of the screen help.
  Presenter(Connection& connection, pipe_screen* screen, XID target, bool is_window, bool holds_indices,
            PixelCodec codec);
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
  void paint_over(const wire::Update& fills);
  // This one needs no lock.
  [[nodiscard]] bool is_unconfirmed() const { return is_unconfirmed_; }
  void wait_until_shown();
  // Sends the exact pixels of a last frame that was rough or had to wait.
  void make_exact();
  // Whether the window was on the screen for all that was sent, and that was before this request.
  bool has_shown_all_before(uint32_t request);
  // Frees the last image, here and on the server.
  void release_image();

  // Each fills a frame: with what was shown last, from the lower left corner, and with what the target holds now.
  void recall(const Frame& frame);
  void fetch(const Frame& frame);
  // Takes over only the pixels that X has changed since. The others keep their alpha, and drawing that is yet to be
  // shown.
  void fetch_changes(const Frame& frame);

 private:
  void fit(const Frame& frame);
  Rect area_to_repaint(const Frame& frame, const Rect& changed, Occasion occasion);
  [[nodiscard]] wire::Image image_in(uint8_t* memory) const { return {{memory, stride_}, image_format()}; }
  // The last image, which the server has exactly.
  [[nodiscard]] wire::Image shown();
  // The pixmap in which the server has it, if any.
  [[nodiscard]] remote::Sheet copy();
  template <class Take>
  void encode_rows(const Frame& frame, const Rect& area, Take take) const;
  void encode(const Frame& frame, const Rect& area, const wire::Image& result) const;
  bool may_show_only_changes(Occasion occasion);
  std::vector<Rect> encode_changes(const Frame& frame);
  void show_shared(const Frame& frame, const Rect& area, Occasion occasion);
  void put_shared(xcb_drawable_t destination, const Rect& area);
  void show_over_the_wire(const Frame& frame, const Rect& area, Occasion occasion);
  void decode_changes(xcb_drawable_t source, const Rect& rows, const Frame& frame);

  Connection& connection_;
  pipe_screen* screen_;
  Target target_;
  PixelCodec codec_;
  xcb_gcontext_t gc_;

  const bool holds_indices_;

  Rect whole_;
  ptrdiff_t stride_ = 0;
  // Whether the image holds all of the front buffer, as that was when it was last shown.
  bool is_up_to_date_ = false;
  RepaintTime last_repaint_;
  std::atomic<bool> is_unconfirmed_ = false;

  // Empty if frames go over the wire.
  std::optional<ImageMemory> shared_;
  uint32_t interruptions_at_last_swap_ = 0;

  std::optional<remote::WirePresenter> wire_;
  std::vector<uint8_t> next_image_;
};

}  // namespace rasterpos::glx
