// Before X's headers, whose macros would rename Gallium's identifiers.
#include "bridge/state_tracker.h"
//
#include <unistd.h>

#include "bridge/user_options.h"
#include "glx/config/error.h"
#include "glx/render/renderer.h"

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

void Unreference::operator()(pipe_resource* texture) const { bridge::hold(&texture, nullptr); }

std::shared_ptr<Renderer> Renderer::get() {
  // Never destroyed: a program may call GLX from its own exit handlers.
  struct Shared {
    std::mutex mutex;
    std::weak_ptr<Renderer> renderer;
  };
  static Shared& shared = *new Shared;
  const std::scoped_lock lock(shared.mutex);
  std::shared_ptr<Renderer> renderer = shared.renderer.lock();
  if (!renderer || renderer->is_inherited()) shared.renderer = renderer = std::make_shared<Renderer>();
  return renderer;
}

Renderer::Renderer() : frontend_(std::make_unique<pipe_frontend_screen>()) {
  frontend_->screen = bridge::create_screen();
  if (!frontend_->screen) throw std::bad_alloc();
  // We get no events, so glViewport is the best sign of a resize.
  frontend_->get_param = [](pipe_frontend_screen* /*screen*/, st_manager_param name) -> int {
    return name == ST_MANAGER_BROKEN_INVALIDATE;
  };
}

Renderer::~Renderer() {
  if (!is_inherited()) bridge::destroy_screen(frontend_.get());
}

bool Renderer::is_inherited() const { return running_in_ != 0 && running_in_ != getpid(); }

pipe_screen* Renderer::screen() const { return frontend_->screen; }

Versions Renderer::versions() const {
  Versions result;
  bridge::query_versions(frontend_.get(), &result.core, &result.compatibility, &result.es1, &result.es2);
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

struct st_context* Renderer::create_context(const bridge::ContextSettings& settings, struct st_context* shared) {
  const std::scoped_lock lock(creation_);
  if (running_in_ == 0) running_in_ = getpid();
  st_context_error error = ST_CONTEXT_SUCCESS;
  struct st_context* st = bridge::create_context(frontend_.get(), settings, &error, shared);
  if (!st) throw error == ST_CONTEXT_ERROR_BAD_VERSION ? Error(GlxError::kBadFbConfig) : Error(BadAlloc);
  return st;
}

Texture Renderer::create_buffer(const Config& config, bool depth_stencil, int width, int height) const {
  pipe_resource shape{};
  shape.target = PIPE_TEXTURE_2D;
  shape.format = depth_stencil ? depth_stencil_format(config) : pipe_format_of(config.color);
  shape.width0 = std::max(width, 1);
  shape.height0 = std::max(height, 1);
  shape.depth0 = shape.array_size = 1;
  shape.nr_samples = shape.nr_storage_samples = config.samples;
  shape.bind = depth_stencil ? PIPE_BIND_DEPTH_STENCIL : PIPE_BIND_RENDER_TARGET | PIPE_BIND_SAMPLER_VIEW;
  Texture texture(screen()->resource_create(screen(), &shape));
  if (!texture) throw std::bad_alloc();
  return texture;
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
