// A rendering context (GLX 1.4, 3.3.7).
#pragma once

#include <thread>

#include "frontends/glx/config/context_request.h"
#include "frontends/glx/render/canvas.h"

struct hud_context;

namespace rasterpos::glx {

class Context {
 public:
  // There is no config under GLX_EXT_no_config_context.
  Context(const std::optional<Config>& config, int screen, const ContextRequest& request, const Context* shared);
  ~Context();
  Context(const Context&) = delete;
  Context& operator=(const Context&) = delete;

  [[nodiscard]] GLXContext handle() { return reinterpret_cast<GLXContext>(this); }
  [[nodiscard]] const std::optional<Config>& config() const { return config_; }
  [[nodiscard]] int screen() const { return screen_; }
  [[nodiscard]] bool can_draw_into(const Config& drawable) const;

  // GLX wants it current in one thread at most. But the system's Mesa lets a thread take it over unreleased, and it
  // then stays bound until the last of its threads has let go.
  [[nodiscard]] bool is_current_anywhere() const;
  [[nodiscard]] bool is_bound_to(const Canvas* draw, const Canvas* read) const;
  // Whether that is the drawable that it had last, even if it has been released since.
  [[nodiscard]] bool was_bound_to(const Canvas& drawable) const { return last_draw_ == &drawable; }
  // These make it current, and no longer current, in the calling thread.
  [[nodiscard]] bool bind(const std::shared_ptr<Canvas>& draw, const std::shared_ptr<Canvas>& read);
  void unbind();

  // The rest are for a thread that has it.

  // Waits for all drawing. What went to a front buffer is shown.
  void finish();
  void finish_unseen();
  // Adds what GALLIUM_HUD asks for to a finished frame.
  void draw_hud(Canvas& drawable);
  // Has the next drawing look at the drawables again.
  void revalidate();
  // Lets go of the buffers of drawables that were destroyed or have dropped them.
  void release_old_buffers();
  int buffer_age(Canvas& drawable);
  void take_x_drawing(Canvas& drawable) { drawable.take_x_drawing(st_); }
  void copy_state_from(const Context& source, unsigned long mask);
  void bind_texture(unsigned target, pipe_resource* texture, bool with_alpha);
  [[nodiscard]] bool can_define_lists() const;
  // A list of one glBitmap, whose rows are whole bytes.
  void define_bitmap(unsigned list, Size size, int x_origin, int y_origin, int advance, const uint8_t* bits);

 private:
  const std::shared_ptr<Renderer> renderer_ = Renderer::get();
  const std::optional<Config> config_;
  const int screen_;
  const ContextRequest request_;
  struct st_context* st_ = nullptr;
  hud_context* hud_ = nullptr;

  // Only for comparing.
  std::atomic<const Canvas*> last_draw_ = nullptr;

  mutable ForkSafeMutex mutex_;
  int threads_ = 0;
  std::thread::id latest_thread_;
  unsigned fork_count_when_bound_ = 0;
  Canvas::Use draw_;
  Canvas::Use read_;
};

}  // namespace rasterpos::glx
