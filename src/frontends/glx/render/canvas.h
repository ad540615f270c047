// A GLX drawable: a window, pixmap or pbuffer, and the buffers that GL draws it in. Any thread may use one.
#pragma once

#include <mutex>

#include "frontends/glx/cells/index_runs.h"
#include "frontends/glx/present/presenter.h"
#include "frontends/glx/render/buffers.h"
#include "support/pacing.h"

struct pipe_frontend_drawable;

namespace rasterpos::glx {

// What the program may set or ask, and drawing does not depend on.
struct Properties {
  // Whether glXCreateWindow has made it, and no bare X window.
  std::atomic<bool> is_glx_window = false;
  std::atomic<unsigned long> event_mask = 0;
  bool largest = false;
  int texture_format = GLX_TEXTURE_FORMAT_NONE_EXT;
  int texture_target = 0;
};

class Canvas {
 public:
  enum class Kind : uint8_t { kWindow, kPixmap, kPbuffer };

  // Keeps the canvas alive, and its buffers, for a context that has it.
  class Use {
   public:
    Use() = default;
    explicit Use(std::shared_ptr<Canvas> canvas);
    ~Use();
    Use(Use&& other) noexcept = default;
    Use& operator=(Use&& other) noexcept {
      canvas_.swap(other.canvas_);
      return *this;
    }

    [[nodiscard]] const Canvas* get() const { return canvas_.get(); }

   private:
    std::shared_ptr<Canvas> canvas_;
  };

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
  [[nodiscard]] Properties& properties() { return properties_; }

  // A window's is asked of the server, and empty if the window is gone.
  std::optional<Size> size();
  // It takes no lock.
  void note(Target::Sign sign);
  // Lets the next drawing take the window's new size, although the frame has begun.
  void allow_resize();
  // For the thread that draws, between frames.
  int buffer_age(struct st_context* st);
  Texture back_buffer();

  // vblank_mode gives the first value, and may overrule the program's.
  [[nodiscard]] int swap_interval() const { return swap_interval_; }
  void set_swap_interval(int interval);
  // Sleeps until the next swap is due.
  void wait_for_interval();
  // Sends the exact pixels of a last frame that was rough or had to wait.
  void make_exact();
  // Returns when the server has all that was sent.
  void wait_until_shown();
  // The thread that flushes the front buffer calls it afterwards, with no lock. It is set before the first binding.
  void call_after_flush(void (*callback)(Display* display)) { after_flush_ = callback; }

  [[nodiscard]] bool is_in_use() const { return users_ != 0; }
  // 0 while it has no buffers.
  [[nodiscard]] int64_t pixels_held();
  // For a window that the server has lost, and for one that this request found off the screen. Each frees the buffers,
  // unless the program may still want what is in them.
  void release_destroyed();
  void release_hidden(uint32_t request);

  // The rest are for when the drawing that should count has finished.

  // Copies the back buffer to the front. The area is in GL's coordinates; without one this is a swap.
  void copy_to_front(const std::optional<Rect>& area);
  // Takes over what X did: a pixmap's contents, or a window's new size. False if the window is gone.
  bool catch_up();
  // The same, and what X drew into a window.
  void take_x_drawing(struct st_context* st);
  // A pixmap's contents, for a texture.
  Texture fetch_front();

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
  // Drawing that stays off the screen must not wait for the display, which another thread may hold for long.
  class Lock {
   public:
    explicit Lock(Canvas& drawable, bool talks_to_server = true);

   private:
    std::optional<Connection::Lock> display_;
    std::unique_lock<std::mutex> own_;
  };
  using enum Buffers::Which;

  [[nodiscard]] bool can_show() const { return presenter_ && connection_->display(); }
  void invalidate();
  bool may_resize(struct st_context* st);
  void follow_size(struct st_context* st);
  bool has_front();
  pipe_resource* buffer(Buffers::Which which);
  void fill_new_front();
  Frame frame(Buffers::Which which) { return frame_of(buffer(which), config_.color); }
  Texture reference_to(Buffers::Which which);
  void show(Buffers::Which which, const Rect& area, Presenter::Occasion occasion);
  void flush_front();
  void release();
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

  void (*after_flush_)(Display* display) = nullptr;
  std::atomic<int> users_ = 0;
  // Set between frames: the next drawing takes the window's size.
  std::atomic<bool> is_size_due_ = true;
  // Whether there is one does not change.
  std::optional<Presenter> presenter_;

  std::mutex mutex_;
  Buffers buffers_;
  // Whether the back buffer has been swapped since it got its size.
  bool swapped_ = false;
  bool has_shown_ = false;
  bool has_new_frame_ = false;
  // For a front buffer that is yet to be made: the window may hold more than the last frame.
  bool x_may_have_drawn_ = false;

  std::shared_ptr<const IndexPixels> colors_;
  IndexPixels codec_colors_{};
  std::optional<IndexRuns> shown_indices_;
};

}  // namespace rasterpos::glx
