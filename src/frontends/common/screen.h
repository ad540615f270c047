// llvmpipe's screen, as each frontend holds it.
#pragma once

#include <memory>

#include "support/forks.h"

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

  [[nodiscard]] pipe_frontend_screen* frontend() const { return frontend_.get(); }
  [[nodiscard]] pipe_screen* screen() const;

  // Null for a version that llvmpipe lacks.
  [[nodiscard]] struct st_context* create_context(const bridge::ContextSettings& settings, struct st_context* shared);
  [[nodiscard]] Texture create_buffer(const BufferShape& shape) const;

 private:
  std::unique_ptr<pipe_frontend_screen> frontend_;
  // Mesa sets up its part of the screen with the first context.
  ForkSafeMutex creation_;
};

}  // namespace rasterpos::frontend
