#include "frontends/osmesa/context.h"

#include <stdexcept>
#include <utility>

namespace rasterpos::osmesa {
namespace {

// It is never destroyed: batch jobs make a context for each picture, and may draw from their exit handlers.
frontend::Screen& screen_of_process() {
  const ForkDelay while_it_is_made;
  static auto& screen = *new frontend::Screen(/*has_windows=*/false);
  return screen;
}

st_visual visual_for(const Request& request, pipe_format color) {
  st_visual visual{};
  visual.color_format = color;
  visual.depth_stencil_format = depth_stencil_format(request.depth_bits, request.stencil_bits);
  visual.accum_format = request.accum_bits > 0 ? PIPE_FORMAT_R16G16B16A16_SNORM : PIPE_FORMAT_NONE;
  visual.buffer_mask = ST_ATTACHMENT_FRONT_LEFT_MASK;
  if (visual.depth_stencil_format != PIPE_FORMAT_NONE) visual.buffer_mask |= ST_ATTACHMENT_DEPTH_STENCIL_MASK;
  return visual;
}

bridge::ContextSettings settings_for(const Request& request) {
  bridge::ContextSettings settings{};
  settings.profile = request.profile == OSMESA_CORE_PROFILE ? bridge::Profile::kCore : bridge::Profile::kCompatibility;
  settings.major = request.major;
  settings.minor = request.minor;
  // The type of the colours comes only with a buffer.
  settings.visual = visual_for(request, PIPE_FORMAT_NONE);
  return settings;
}

}  // namespace

Context::Context(const Request& request, const Context* shared)
    : request_(request),
      st_(screen_of_process().create_context(settings_for(request), shared ? shared->st_ : nullptr)) {
  if (!st_) throw std::runtime_error("llvmpipe lacks that version");
  if (request.format == OSMESA_COLOR_INDEX && !bridge::enter_index_mode(st_)) {
    bridge::destroy_context(st_);
    throw std::runtime_error("only the module has colour-index mode");
  }
}

Context::~Context() {
  abandon_buffer();
  bridge::destroy_filters(filters_);
  bridge::destroy_context(st_);
}

int Context::largest_size() { return static_cast<int>(screen_of_process().screen()->caps.max_texture_2d_size); }

Buffer Context::buffer() const {
  return canvas_ ? Buffer{destination_.pixels, type_, canvas_->width(), canvas_->height()} : Buffer{};
}

void Context::set_filter(const char* name, unsigned level) {
  if (!canvas_) bridge::set_filter_level(filter_levels_, name, level);
}

bool Context::bind(const Buffer& buffer, void (*make_way)(const Context& next)) {
  const std::optional<Layout> layout = find_layout(request_.format, buffer.type);
  const auto fits = [largest = largest_size()](int size) { return size >= 1 && size <= largest; };
  if (!layout || !buffer.pixels || !fits(buffer.width) || !fits(buffer.height)) return false;

  std::unique_ptr<Canvas> other;
  if (!canvas_ || buffer.type != type_ || buffer.width != canvas_->width() || buffer.height != canvas_->height()) {
    other = std::make_unique<Canvas>(screen_of_process(), visual_for(request_, layout->drawn), buffer.width,
                                     buffer.height, [this] { deliver(); });
  }
  make_way(*this);
  // The old buffer gets nothing more, as the caller may have freed it. What waits is still for the old canvas.
  if (is_current()) bridge::flush_vertices(st_);
  if (!bridge::make_current_beside_glvnd(st_, other ? other.get() : canvas_.get())) return false;

  thread_ = std::this_thread::get_id();
  if (!canvas_) filters_ = bridge::create_filters(st_, filter_levels_);
  if (other) {
    canvas_ = std::move(other);
    depths_.clear();
  }
  type_ = buffer.type;
  layout_ = *layout;
  destination_.pixels = buffer.pixels;
  return true;
}

bool Context::is_free_for_this_thread() const {
  const std::thread::id latest = thread_;
  return latest == std::this_thread::get_id() || latest == std::thread::id();
}

void Context::unbind(bool delivers) {
  if (is_current() && delivers && is_free_for_this_thread()) {
    bridge::make_current(nullptr, nullptr, nullptr);
  } else if (is_current()) {
    bridge::forget_current();
  }
  std::thread::id own = std::this_thread::get_id();
  thread_.compare_exchange_strong(own, {});
}

void Context::deliver() {
  if (is_abandoned_) return;
  if (filters_) bridge::run_filters(filters_, canvas_->color(), canvas_->depth());
  bridge::finish(st_);
  canvas_->copy_colors(layout_, destination_);
  if (!depths_.empty()) canvas_->copy_depths(depths_.data());
}

Context::Depths Context::depths() {
  if (!canvas_ || !canvas_->depth()) return {};
  depths_.resize(static_cast<size_t>(canvas_->width()) * canvas_->height() * canvas_->depth_bytes());
  if (is_free_for_this_thread()) bridge::finish(st_);
  canvas_->copy_depths(depths_.data());
  return {canvas_->depth_bytes(), depths_.data()};
}

}  // namespace rasterpos::osmesa
