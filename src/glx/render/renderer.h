// llvmpipe's screen. All displays share one, and its threads end with the last of them.
#pragma once

#include <sys/types.h>

#include <atomic>
#include <memory>
#include <mutex>
#include <vector>

#include "glx/pixels/frame.h"

struct pipe_frontend_screen;
struct pipe_resource;
struct pipe_screen;
struct st_context;
struct st_visual;

namespace rasterpos::bridge {
struct ContextSettings;
}

namespace rasterpos::glx {

struct Unreference {
  void operator()(pipe_resource* texture) const;
};
using Texture = std::unique_ptr<pipe_resource, Unreference>;

// For the versions of each API: 10 * major + minor.
struct Versions {
  int core = 0;
  int compatibility = 0;
  int es1 = 0;
  int es2 = 0;
};

class Renderer {
 public:
  static std::shared_ptr<Renderer> get();

  Renderer();
  ~Renderer();
  Renderer(const Renderer&) = delete;
  Renderer& operator=(const Renderer&) = delete;

  // Whether its threads stayed behind in the parent of a fork. Whatever waits for them would wait for ever.
  [[nodiscard]] bool is_inherited() const;

  [[nodiscard]] pipe_frontend_screen* frontend() const { return frontend_.get(); }
  [[nodiscard]] pipe_screen* screen() const;
  [[nodiscard]] Versions versions() const;
  [[nodiscard]] const char* vendor() const;
  [[nodiscard]] const char* name() const;
  [[nodiscard]] unsigned megabytes() const;
  static std::vector<unsigned> mesa_version();
  // Null for a name that is no GL function's.
  static __GLXextFuncPtr find_function(const char* name);

  // Throws GLXBadFBConfig for a version that llvmpipe lacks.
  struct st_context* create_context(const bridge::ContextSettings& settings, struct st_context* shared);
  [[nodiscard]] Texture create_buffer(const Config& config, bool depth_stencil, int width, int height) const;

 private:
  std::unique_ptr<pipe_frontend_screen> frontend_;
  // Mesa sets up its part of the screen with the first context.
  std::mutex creation_;
  // The process in which the first context started the threads.
  std::atomic<pid_t> running_in_ = 0;
};

st_visual visual_of(const Config& config);
// The drawing that uses the texture must have finished.
Frame frame_of(pipe_resource* texture, ColorFormat format);

}  // namespace rasterpos::glx
