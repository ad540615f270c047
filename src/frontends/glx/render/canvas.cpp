// Before X's headers, whose macros would rename Gallium's identifiers.
#include "module/bridge/state_tracker.h"
#include "module/bridge/threads.h"
//
#include <utility>

#include "frontends/glx/render/canvas.h"
#include "module/bridge/user_options.h"

namespace rasterpos::glx {

namespace {

Size limited(Size size) { return {std::min(size.width, kLargestDrawable), std::min(size.height, kLargestDrawable)}; }

}  // namespace

// What the state tracker sees, and calls.
struct Canvas::Frontend : pipe_frontend_drawable {
  explicit Frontend(Canvas& drawable)
      : pipe_frontend_drawable{}, owner(drawable), own_visual(visual_of(drawable.config_)) {
    static std::atomic<uint32_t> last_id = 0;
    ID = ++last_id;
    stamp = 1;
    fscreen = drawable.renderer_->frontend();
    visual = &own_visual;
    validate = give_buffers;
    flush_front = show_front;
  }

  static bool give_buffers(struct st_context* st, pipe_frontend_drawable* self, const st_attachment_type* wanted,
                           unsigned count, pipe_resource** buffers, pipe_resource** /*resolve*/) try {
    Canvas& drawable = static_cast<Frontend*>(self)->owner;
    const Lock lock(drawable);
    const Rect view = bridge::viewport(st);
    drawable.notice_viewport({view.x1, view.y1});
    const auto which = [&](unsigned i) {
      if (wanted[i] == ST_ATTACHMENT_DEPTH_STENCIL) return kDepthStencil;
      return wanted[i] == ST_ATTACHMENT_BACK_LEFT ? kBack : kFront;
    };
    // All or none: after a failure nobody would release them.
    for (unsigned i = 0; i < count; ++i) drawable.buffer(which(i));
    for (unsigned i = 0; i < count; ++i) bridge::hold(&buffers[i], drawable.buffer(which(i)));
    return true;
  } catch (const std::bad_alloc&) {
    return false;
  }

  static bool show_front(struct st_context* st, pipe_frontend_drawable* self, st_attachment_type attachment) try {
    Canvas& drawable = static_cast<Frontend*>(self)->owner;
    if (attachment != ST_ATTACHMENT_FRONT_LEFT || drawable.kind_ == Kind::kPbuffer) return false;
    bridge::finish(st);
    const Lock lock(drawable);
    if (drawable.buffers_[kFront]) drawable.show(kFront, drawable.frame(kFront).whole(), Presenter::Occasion::kFlush);
    return true;
  } catch (const std::bad_alloc&) {
    return false;
  }

  Canvas& owner;
  st_visual own_visual;
};

Canvas::Canvas(std::shared_ptr<Connection> connection, const Config& config, Kind kind, XID target, Size size,
               std::optional<PixelCodec> codec)
    : connection_(std::move(connection)),
      config_(config),
      kind_(kind),
      target_(target),
      frontend_(std::make_unique<Frontend>(*this)),
      size_(limited(size)) {
  set_swap_interval(bridge::user_options().vblank_mode == bridge::VblankMode::kOnByDefault ? 1 : 0);
  const Lock lock(*this);
  if (codec) presenter_.emplace(*connection_, renderer_->screen(), target, kind == Kind::kWindow, std::move(*codec));
  // Now, while running out of memory can be reported.
  if (kind == Kind::kPbuffer) buffer(config.double_buffered ? kBack : kFront);
}

Canvas::~Canvas() {
  bridge::destroy_drawable(frontend_.get());
  const Connection::Lock lock(*connection_);
  presenter_.reset();
}

pipe_frontend_drawable* Canvas::frontend() const { return frontend_.get(); }

void Canvas::invalidate() { p_atomic_inc(&frontend_->stamp); }

std::optional<Size> Canvas::ask_size() {
  if (kind_ != Kind::kWindow) return size_;
  if (!can_show()) return std::nullopt;
  suspected_resizes_ = connection_->suspected_resizes();
  const std::optional<Size> size = presenter_->ask_size();
  return size ? std::optional(limited(*size)) : std::nullopt;
}

bool Canvas::has_cause_to_ask() const {
  return !can_show() || connection_->may_share_memory() || suspected_resizes_ != connection_->suspected_resizes();
}

void Canvas::take_size(Size size) {
  if (size == size_) return;
  size_ = size;
  buffers_ = {};
  known_viewports_.clear();
  swapped_ = has_shown_ = false;
  invalidate();
}

bool Canvas::follow_size() {
  size_is_old_ = false;
  const std::optional<Size> size = ask_size();
  if (size) take_size(*size);
  return size.has_value();
}

// A question to a distant server would hold up every frame. So there the answers to earlier ones must do.
void Canvas::follow_size_if_cheap() {
  if (kind_ != Kind::kWindow || has_cause_to_ask()) return static_cast<void>(follow_size());
  size_is_old_ = false;
  if (const std::optional<Size> size = presenter_->take_reported_size()) take_size(limited(*size));
}

void Canvas::notice_viewport(Size extent) {
  constexpr size_t kMostKnown = 64;
  const bool is_new = std::ranges::count(known_viewports_, extent) == 0;
  if (is_new) follow_size();
  if (size_is_old_) follow_size_if_cheap();
  if (known_viewports_.size() == kMostKnown) known_viewports_.clear();
  if (is_new) known_viewports_.push_back(extent);
}

// Each is made when it is first needed, so a program that never touches the front buffer pays nothing for it.
pipe_resource* Canvas::buffer(Buffer which) {
  if (buffers_[which]) return buffers_[which].get();
  buffers_[which] = renderer_->create_buffer(buffer_shape(config_, which == kDepthStencil, size_.width, size_.height));
  if (which == kFront && can_show()) {
    const Frame front = frame_of(buffers_[kFront].get(), config_.color);
    if (kind_ == Kind::kPixmap) presenter_->fetch(front);
    if (kind_ == Kind::kWindow && has_shown_) presenter_->recall(front);
    if (std::exchange(x_may_have_drawn_, false)) presenter_->fetch_changes(front);
  }
  return buffers_[which].get();
}

Texture Canvas::reference_to(Buffer which) {
  pipe_resource* reference = nullptr;
  bridge::hold(&reference, buffer(which));
  return Texture(reference);
}

void Canvas::show(Buffer which, const Rect& area, Presenter::Occasion occasion) {
  if (!can_show()) return;
  follow_colors();
  presenter_->show(frame(which), area, occasion);
  has_shown_ = has_new_frame_ = true;
  shown_indices_.reset();
  size_is_old_ = true;
  invalidate();
}

std::optional<Size> Canvas::size() {
  const Lock lock(*this);
  const std::optional<Size> size = ask_size();
  // The buffers stay for now: another thread may be in the middle of a frame.
  size_is_old_ = size_is_old_ || size != size_;
  if (size != size_) {
    connection_->suspect_resize();
    invalidate();
  }
  return size;
}

int Canvas::buffer_age() {
  const Lock lock(*this);
  if (size_is_old_) follow_size_if_cheap();
  return swapped_ ? 1 : 0;
}

Texture Canvas::back_buffer() {
  const Lock lock(*this);
  return reference_to(kBack);
}

void Canvas::set_swap_interval(int interval) {
  const bridge::VblankMode mode = bridge::user_options().vblank_mode;
  if (mode == bridge::VblankMode::kAlways) interval = std::max(interval, 1);
  swap_interval_ = mode == bridge::VblankMode::kNever ? 0 : interval;
}

void Canvas::wait_for_interval() {
  if (swap_interval_ == 0 || kind_ != Kind::kWindow || !config_.double_buffered) return;
  last_swap_ = wait_for_swap(last_swap_, swap_interval_, connection_->refresh_rate(config_.screen));
}

void Canvas::wait_until_shown() {
  // Our stand-in shows the colours that were stored.
  if (Display* display = connection_->display(); display && config_.indexed) XFlush(display);
  const Lock lock(*this);
  if (can_show()) presenter_->wait_until_shown();
}

void Canvas::copy_to_front(const std::optional<Rect>& area) {
  const Lock lock(*this);
  if (!buffers_[kBack]) return;
  const Frame back = frame(kBack);
  const Rect part = area ? intersect({area->x0, back.height - area->y1, area->x1, back.height - area->y0}, back.whole())
                         : back.whole();
  if (part.empty()) return;
  // Colours that were shown do not give back their indices.
  const bool can_recall = kind_ == Kind::kWindow && !config_.indexed;
  if (buffers_[kFront] || !can_recall) {
    const Frame front = frame(kFront);
    bridge::in_bands(renderer_->screen(), part, part.width(), [&](const Rect& band) { front.copy_from(back, band); });
  }
  show(kBack, part, area ? Presenter::Occasion::kFlush : Presenter::Occasion::kSwap);
  swapped_ = swapped_ || !area;
  if (!area) x_may_have_drawn_ = false;
}

bool Canvas::catch_up() {
  {
    const Lock lock(*this);
    if (kind_ == Kind::kWindow && !has_cause_to_ask()) return follow_size_if_cheap(), true;
  }
  return follow_x();
}

bool Canvas::follow_x() {
  const Lock lock(*this);
  if (kind_ == Kind::kPixmap && buffers_[kFront] && can_show()) presenter_->fetch_changes(frame(kFront));
  return follow_size();
}

void Canvas::take_x_drawing() {
  if (!follow_x()) return;
  const Lock lock(*this);
  // In an emulated window, it takes the colormap to tell which indices X drew.
  if (kind_ != Kind::kWindow || !can_show() || (config_.indexed && presenter_->image_format().visual.has_masks()))
    return;
  x_may_have_drawn_ = !buffers_[kFront];
  if (buffers_[kFront]) presenter_->fetch_changes(frame(kFront));
}

Texture Canvas::fetch_front() {
  const Lock lock(*this);
  if (buffers_[kFront] && can_show()) presenter_->fetch_changes(frame(kFront));
  return reference_to(kFront);
}

void Canvas::discard_buffers() {
  const Lock lock(*this);
  presenter_.reset();
  buffers_ = {};
  size_ = {};
  invalidate();
}

void Canvas::use_colors(std::shared_ptr<const IndexPixels> colors) {
  const Lock lock(*this);
  colors_ = std::move(colors);
}

void Canvas::follow_colors() {
  if (!colors_ || *colors_ == codec_colors_) return;
  if (config_.indexed) presenter_->set_codec(PixelCodec::for_palette(presenter_->image_format(), *colors_));
  codec_colors_ = *colors_;
}

std::optional<IndexPixels> Canvas::take_colors_of_new_frame() {
  const Lock lock(*this);
  return std::exchange(has_new_frame_, false) ? std::optional(codec_colors_) : std::nullopt;
}

bool Canvas::shows_any(const IndexSet& indices) {
  const Lock lock(*this);
  if (!has_shown_ || !config_.indexed || !buffers_[kFront]) return false;
  if (!shown_indices_) shown_indices_.emplace(frame(kFront));
  return shown_indices_->count(indices) != 0;
}

void Canvas::repaint(const IndexSet& changed) {
  const Lock lock(*this);
  if (!has_shown_ || !can_show()) return;
  // To a server that shares our memory, a run costs as much as this many pixels of a whole frame.
  constexpr size_t kPixelsOfARun = 64;
  const Frame front = frame(kFront);
  if (shown_indices_ && connection_->may_share_memory() &&
      std::cmp_less(shown_indices_->count(changed) * kPixelsOfARun, front.whole().pixels())) {
    return presenter_->paint_over(shown_indices_->repaint(changed, *colors_));
  }
  follow_colors();
  presenter_->show(front, front.whole(), Presenter::Occasion::kFlush);
}

void Canvas::read_front(IndexImage& image) {
  const Lock lock(*this);
  if (config_.indexed && buffers_[kFront]) image.read_from(frame(kFront));
}

void Canvas::write_front(const IndexImage& image) {
  const Lock lock(*this);
  if (can_show()) image.write_to(frame(kFront));
  shown_indices_.reset();
}

}  // namespace rasterpos::glx
