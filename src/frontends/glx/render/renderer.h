// The screen of our GLX. All displays share one, and its threads end with the last of them.
#pragma once

#include <vector>

#include "frontends/common/screen.h"
#include "frontends/glx/codec/frame.h"

struct st_visual;

namespace rasterpos::glx {

using frontend::Texture;

// For the versions of each API: 10 * major + minor.
struct Versions {
  int core = 0;
  int compatibility = 0;
  int es1 = 0;
  int es2 = 0;
};

class Renderer : public frontend::Screen {
 public:
  static std::shared_ptr<Renderer> get();

  Renderer() : Screen(/*has_windows=*/true) {}

  [[nodiscard]] Versions versions() const;
  [[nodiscard]] const char* vendor() const;
  [[nodiscard]] const char* name() const;
  [[nodiscard]] unsigned megabytes() const;
  static std::vector<unsigned> mesa_version();
  // Null for a name that is no GL function's.
  static __GLXextFuncPtr find_function(const char* name);
};

frontend::BufferShape buffer_shape(const Config& config, bool depth_stencil, int width, int height);
st_visual visual_of(const Config& config);
// The drawing that uses the texture must have finished.
Frame frame_of(pipe_resource* texture, ColorFormat format);

}  // namespace rasterpos::glx
