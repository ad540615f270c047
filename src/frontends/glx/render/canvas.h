// A GLX drawable: a window, pixmap or pbuffer, and the buffers that GL draws it in. Any thread may use one.
#pragma once

#include <mutex>

#include "frontends/glx/cells/index_runs.h"
#include "frontends/glx/present/presenter.h"
#include "frontends/glx/render/renderer.h"
#include "support/pacing.h"

struct pipe_frontend_drawable;

namespace rasterpos::glx {

// What the program may set or ask, and drawing does not depend on.
struct Properties {
  std::atomic<unsigned long> event_mask = 0;
  bool largest = false;
  int texture_format = GLX_TEXTURE_FORMAT_NONE_EXT;
  int texture_target = 0;
};

class Canvas {
 public:
  enum class Kind : uint8_t { kWindow, kPixmap, kPbuffer };

  // `target` is the X window or pixmap. A pbuffer has neither it nor a codec.
  Canvas(std::shared_ptr<Connection> connection, const Config& config, Kind kind, XID target, Size size,
         std::optional<PixelCodec> codec);
  ~Canvas();
  Canvas(const Canvas&) = delete;
  Canvas& operator=(const Canvas&) = delete;

  [[nodiscard]] const Config& config() const { return config_; }
  [[nodiscard]] Kind kind() const { return kind_; }
  [[nodiscard]] XID target() const { return target_; }
  [[nodiscard]] pipe_frontend_drawable* frontend() const;
  [[nodiscard]] const Renderer& renderer() const { return *renderer_; }
  [[nodiscard]] Properties& properties() { return properties_; }

  // A window's is asked of the server, and empty if the window is gone.
  std::optional<Size> size();
  // For the thread that draws, between frames.
  int buffer_age();
  Texture back_buffer();

  // vblank_mode gives the first value, and may overrule the program's.
  [[nodiscard]] int swap_interval() const { return swap_interval_; }
  void set_swap_interval(int interval);
  // Sleeps until the next swap is due.
  void wait_for_interval();
  // Returns when the server has all that was sent.
  void wait_until_shown();

  // The rest are for when the drawing that should count has finished.

  // Copies the back buffer to the front. The area is in GL's coordinates; without one this is a swap.
  void copy_to_front(const std::optional<Rect>& area);
  // For glXMakeCurrent. Like the next, but it does not wait for a distant server without cause.
  bool catch_up();
  // Takes over what X did: a window's new size, a pixmap's contents. False if the window is gone.
  bool follow_x();
  // The same, and what X drew into a window.
  void take_x_drawing();
  // A pixmap's contents, for a texture.
  Texture fetch_front();

  void discard_buffers();

  // The rest are for an emulated window, and are used under the connection's lock.

  // Each frame is shown in the colours that these have at the time.
  void use_colors(std::shared_ptr<const IndexPixels> colors);
  // Empty if no frame has been shown since the last call.
  std::optional<IndexPixels> take_colors_of_new_frame();
  bool shows_any(const IndexSet& indices);
  // Shows the last frame again, in which these indices have new colours.
  void repaint(const IndexSet& changed);
  // Each leaves out what lies beyond the front buffer.
  void read_front(IndexImage& image);
  void write_front(const IndexImage& image);

 private:
  struct Frontend;
  struct Lock {
    explicit Lock(Canvas& drawable) : display(*drawable.connection_), own(drawable.mutex_) {}
    Connection::Lock display;
    std::scoped_lock<std::mutex> own;
  };
  enum Buffer : uint8_t { kFront, kBack, kDepthStencil, kBufferCount };

  [[nodiscard]] bool can_show() const { return presenter_ && connection_->display(); }
  void invalidate();
  std::optional<Size> ask_size();
  [[nodiscard]] bool has_cause_to_ask() const;
  void take_size(Size size);
  bool follow_size();
  void follow_size_if_cheap();
  void notice_viewport(Size extent);
  pipe_resource* buffer(Buffer which);
  Frame frame(Buffer which) { return frame_of(buffer(which), config_.color); }
  Texture reference_to(Buffer which);
  void show(Buffer which, const Rect& area, Presenter::Occasion occasion);
  void follow_colors();

  const std::shared_ptr<Renderer> renderer_ = Renderer::get();
  const std::shared_ptr<Connection> connection_;
  const Config config_;
  const Kind kind_;
  const XID target_;
  const std::unique_ptr<Frontend> frontend_;
  Properties properties_;
  std::atomic<int> swap_interval_ = 0;
  std::atomic<SwapTime> last_swap_{};

  std::mutex mutex_;
  Size size_;
  // Whether the server should be asked before the next drawing. That is once in a frame, as a rule.
  bool size_is_old_ = false;
  // The connection's count when the server was last asked.
  unsigned suspected_resizes_ = 0;
  // The far corners of the viewports that were used at this size. Only another one hints at a resize.
  std::vector<Size> known_viewports_;
  std::array<Texture, kBufferCount> buffers_;
  bool swapped_ = false;
  std::optional<Presenter> presenter_;

  bool has_shown_ = false;
  bool has_new_frame_ = false;
  // For a front buffer that is yet to be made: the window may hold more than the last frame.
  bool x_may_have_drawn_ = false;

  std::shared_ptr<const IndexPixels> colors_;
  IndexPixels codec_colors_{};
  std::optional<IndexRuns> shown_indices_;
};

}  // namespace rasterpos::glx
