// A rendering context, and what is current in each thread (GLX 1.4, 3.3.7).
#pragma once

#include "glx/config/context_request.h"
#include "glx/render/canvas.h"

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

  // One thread at a time has a context. False if another does.
  [[nodiscard]] bool claim() { return !claimed_.exchange(true); }
  void unclaim() { claimed_ = false; }

  // The rest are for the thread that has it.

  [[nodiscard]] bool bind(Canvas* draw, Canvas* read);
  void unbind();
  // Waits for all drawing. What went to a front buffer is shown.
  void finish();
  // Has the next drawing look at the drawables again.
  void revalidate();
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
  std::atomic<bool> claimed_ = false;
};

// It keeps its parts alive, so each may be destroyed while it is current.
struct Binding {
  Display* display = nullptr;
  std::shared_ptr<Context> context;
  GLXDrawable draw_id = None;
  GLXDrawable read_id = None;
  std::shared_ptr<Canvas> draw;
  std::shared_ptr<Canvas> read;
};

// Empty if the thread has no context.
const Binding& current();
// After an error the old binding holds.
void make_current(Binding next);
void release_current();

}  // namespace rasterpos::glx
