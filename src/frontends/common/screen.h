// llvmpipe's screen, as each frontend holds it.
#pragma once

#include <sys/types.h>

#include <atomic>
#include <memory>
#include <mutex>

struct pipe_frontend_screen;
struct pipe_resource;
struct pipe_screen;
struct st_context;

namespace rasterpos::bridge {
struct ContextSettings;
}

namespace rasterpos::frontend {

struct Unreference {
  void operator()(pipe_resource* texture) const;
};
using Texture = std::unique_ptr<pipe_resource, Unreference>;

struct BufferShape {
  // A pipe_format.
  unsigned format;
  bool is_depth_stencil;
  int width;
  int height;
  int samples = 0;
};

// Its functions throw std::bad_alloc if memory runs out.
class Screen {
 public:
  // Only windows and their kind obey GL_FRAMEBUFFER_SRGB, or have a size that changes unannounced.
  explicit Screen(bool has_windows);
  ~Screen();
  Screen(const Screen&) = delete;
  Screen& operator=(const Screen&) = delete;

  // Whether its threads stayed behind in the parent of a fork. Whatever waits for them would wait for ever.
  [[nodiscard]] bool is_inherited() const;

  [[nodiscard]] pipe_frontend_screen* frontend() const { return frontend_.get(); }
  [[nodiscard]] pipe_screen* screen() const;

  // Null for a version that llvmpipe lacks.
  [[nodiscard]] struct st_context* create_context(const bridge::ContextSettings& settings, struct st_context* shared);
  [[nodiscard]] Texture create_buffer(const BufferShape& shape) const;

 private:
  std::unique_ptr<pipe_frontend_screen> frontend_;
  // Mesa sets up its part of the screen with the first context.
  std::mutex creation_;
  // The process in which the first context started the threads.
  std::atomic<pid_t> running_in_ = 0;
};

}  // namespace rasterpos::frontend
