// Before X's headers, whose macros would rename Gallium's identifiers.
#include "module/bridge/state_tracker.h"
//
#include "frontends/glx/render/renderer.h"
#include "module/bridge/user_options.h"

namespace rasterpos::glx {
namespace {

pipe_format pipe_format_of(ColorFormat format) {
  switch (format) {
    case ColorFormat::kBgrx8: return PIPE_FORMAT_B8G8R8X8_UNORM;
    case ColorFormat::kBgra8: return PIPE_FORMAT_B8G8R8A8_UNORM;
    case ColorFormat::kRgbx8: return PIPE_FORMAT_R8G8B8X8_UNORM;
    case ColorFormat::kRgba8: return PIPE_FORMAT_R8G8B8A8_UNORM;
    case ColorFormat::kBgr565: return PIPE_FORMAT_B5G6R5_UNORM;
    case ColorFormat::kBgrx10: return PIPE_FORMAT_B10G10R10X2_UNORM;
    case ColorFormat::kRgbx10: return PIPE_FORMAT_R10G10B10X2_UNORM;
  }
  return PIPE_FORMAT_NONE;
}

pipe_format depth_stencil_format(const Config& config) {
  if (config.stencil_bits != 0) return PIPE_FORMAT_Z24_UNORM_S8_UINT;
  switch (config.depth_bits) {
    case 16: return PIPE_FORMAT_Z16_UNORM;
    case 24: return PIPE_FORMAT_Z24X8_UNORM;
    case 32: return PIPE_FORMAT_Z32_UNORM;
    default: return PIPE_FORMAT_NONE;
  }
}

}  // namespace

std::shared_ptr<Renderer> Renderer::get() {
  // Never destroyed: a program may call GLX from its own exit handlers.
  struct Shared {
    ForkSafeMutex mutex;
    std::weak_ptr<Renderer> renderer;
  };
  static Shared& shared = *new Shared;
  const std::scoped_lock lock(shared.mutex);
  std::shared_ptr<Renderer> renderer = shared.renderer.lock();
  if (!renderer) shared.renderer = renderer = std::make_shared<Renderer>();
  return renderer;
}

Versions Renderer::versions() const {
  Versions result;
  bridge::query_versions(frontend(), &result.core, &result.compatibility, &result.es1, &result.es2);
  return result;
}

__GLXextFuncPtr Renderer::find_function(const char* name) { return bridge::find_function(name); }

const char* Renderer::vendor() const { return screen()->get_vendor(screen()); }
const char* Renderer::name() const { return screen()->get_name(screen()); }

unsigned Renderer::megabytes() const {
  return std::min(screen()->caps.video_memory, static_cast<unsigned>(bridge::user_options().override_vram_size));
}

std::vector<unsigned> Renderer::mesa_version() {
  std::vector<unsigned> numbers;
  for (const char* text = PACKAGE_VERSION; numbers.size() < 3;) {
    char* end = nullptr;
    numbers.push_back(std::strtoul(text, &end, 10));
    text = end + 1;
  }
  return numbers;
}

frontend::BufferShape buffer_shape(const Config& config, bool depth_stencil, int width, int height) {
  return {depth_stencil ? depth_stencil_format(config) : pipe_format_of(config.color), depth_stencil, width, height,
          config.samples};
}

st_visual visual_of(const Config& config) {
  st_visual visual{};
  visual.color_format = pipe_format_of(config.color);
  visual.depth_stencil_format = depth_stencil_format(config);
  visual.accum_format = config.accumulates ? PIPE_FORMAT_R16G16B16A16_SNORM : PIPE_FORMAT_NONE;
  visual.samples = config.samples;
  visual.buffer_mask = ST_ATTACHMENT_FRONT_LEFT_MASK | (config.double_buffered ? ST_ATTACHMENT_BACK_LEFT_MASK : 0) |
                       (config.depth_bits != 0 ? ST_ATTACHMENT_DEPTH_STENCIL_MASK : 0);
  return visual;
}

Frame frame_of(pipe_resource* texture, ColorFormat format) {
  return {.pixels = bridge::memory_of(texture),
          .width = static_cast<int>(texture->width0),
          .height = texture->height0,
          .format = format,
          .samples = static_cast<int>(util_res_sample_count(texture)),
          .plane = bridge::sample_stride(texture)};
}

}  // namespace rasterpos::glx
