// Before X's headers, whose macros would rename Gallium's identifiers.
#include "module/bridge/state_tracker.h"
#include "module/bridge/threads.h"
//
#include <cassert>
#include <utility>

#include "frontends/glx/render/canvas.h"
#include "module/bridge/user_options.h"

namespace rasterpos::glx {

namespace {

uint32_t new_drawable_id() {
  static constinit std::atomic<uint32_t> last = 0;
  return ++last;
}

Buffers::Which buffer_for(st_attachment_type attachment) {
  if (attachment == ST_ATTACHMENT_DEPTH_STENCIL) return Buffers::kDepthStencil;
  return attachment == ST_ATTACHMENT_BACK_LEFT ? Buffers::kBack : Buffers::kFront;
}

}  // namespace

// What the state tracker sees, and calls.
struct Canvas::Frontend : pipe_frontend_drawable {
  explicit Frontend(Canvas& drawable)
      : pipe_frontend_drawable{}, owner(drawable), own_visual(visual_of(drawable.config_)) {
    ID = new_drawable_id();
    stamp = 1;
    fscreen = drawable.renderer_->frontend();
    visual = &own_visual;
    validate = give_buffers;
    flush_front = show_front;
  }

  static bool give_buffers(struct st_context* st, pipe_frontend_drawable* self, const st_attachment_type* attachments,
                           unsigned count, pipe_resource** buffers, pipe_resource** /*resolve*/) try {
    Canvas& drawable = static_cast<Frontend*>(self)->owner;
    assert(drawable.is_in_use());
    const std::span wanted(attachments, count);
    drawable.follow_size(st);
    // The server may have the contents of a new front buffer.
    const bool makes_front = std::ranges::count(wanted, ST_ATTACHMENT_FRONT_LEFT) != 0 && !drawable.has_front();
    const Lock lock(drawable, makes_front);
    // All or none: after a failure nobody would release them.
    for (const st_attachment_type attachment : wanted) drawable.buffer(buffer_for(attachment));
    for (const st_attachment_type attachment : wanted) bridge::hold(buffers++, drawable.buffer(buffer_for(attachment)));
    return true;
  } catch (const std::bad_alloc&) {
    return false;
  }

  static bool show_front(struct st_context* st, pipe_frontend_drawable* self, st_attachment_type attachment) try {
    Canvas& drawable = static_cast<Frontend*>(self)->owner;
    if (attachment != ST_ATTACHMENT_FRONT_LEFT || drawable.kind_ == Kind::kPbuffer) return false;
    bridge::finish(st);
    drawable.flush_front();
    if (drawable.after_flush_) drawable.after_flush_(drawable.connection_->display());
    return true;
  } catch (const std::bad_alloc&) {
    return false;
  }

  Canvas& owner;
  st_visual own_visual;
};

Canvas::Lock::Lock(Canvas& drawable, bool talks_to_server) : own_(drawable.mutex_, std::defer_lock) {
  if (talks_to_server && drawable.kind_ != Kind::kPbuffer) display_.emplace(*drawable.connection_);
  own_.lock();
}

Canvas::Use::Use(std::shared_ptr<Canvas> canvas) : canvas_(std::move(canvas)) {
  if (!canvas_) return;
  const Lock not_while_it_is_released(*canvas_, /*talks_to_server=*/false);
  ++canvas_->users_;
}

Canvas::Use::~Use() {
  if (canvas_) --canvas_->users_;
}

Canvas::Canvas(std::shared_ptr<Connection> connection, const Config& config, Kind kind, XID target, Size size,
               std::optional<PixelCodec> codec)
    : connection_(std::move(connection)),
      config_(config),
      kind_(kind),
      target_(target),
      frontend_(std::make_unique<Frontend>(*this)),
      buffers_(*renderer_, config_, size) {
  assert((kind == Kind::kPbuffer) == (target == None) && (kind != Kind::kWindow || codec));
  set_swap_interval(bridge::user_options().vblank_mode == bridge::VblankMode::kOnByDefault ? 1 : 0);
  const Lock lock(*this);
  if (codec)
    presenter_.emplace(*connection_, renderer_->screen(), target, kind == Kind::kWindow, config.indexed,
                       std::move(*codec));
  // Now, while running out of memory can be reported.
  if (kind == Kind::kPbuffer) buffer(config.double_buffered ? kBack : kFront);
}

Canvas::~Canvas() {
  assert(!is_in_use());
  bridge::destroy_drawable(frontend_.get());
  // A texture may still have a pixmap's.
  if (kind_ == Kind::kWindow) buffers_.release();
  const Lock lock(*this);
  presenter_.reset();
}

pipe_frontend_drawable* Canvas::frontend() const { return frontend_.get(); }

void Canvas::invalidate() { p_atomic_inc(&frontend_->stamp); }

void Canvas::note(Target::Sign sign) {
  if (presenter_) presenter_->target().note(sign);
}

void Canvas::allow_resize() {
  is_size_due_ = true;
  invalidate();
}

bool Canvas::may_resize(struct st_context* st) {
  if (kind_ != Kind::kWindow) return false;
  if (is_size_due_.exchange(false)) return true;
  if (!presenter_->target().has_news()) return false;
  const Lock lock(*this, /*talks_to_server=*/false);
  return !bridge::frame_has_begun(st, buffers_.find(kFront), buffers_.find(kBack));
}

void Canvas::follow_size(struct st_context* st) {
  if (!may_resize(st)) return;
  const Lock lock(*this);
  const std::optional<Size> size = can_show() ? presenter_->target().size() : std::nullopt;
  if (!size || !buffers_.resize(st, *size)) return;
  swapped_ = false;
  presenter_->mark_outdated();
  shown_indices_.reset();
  invalidate();
}

bool Canvas::has_front() {
  const Lock lock(*this, /*talks_to_server=*/false);
  return buffers_.find(kFront) != nullptr;
}

pipe_resource* Canvas::buffer(Buffers::Which which) {
  if (which == kFront && !buffers_.find(kFront) && can_show()) fill_new_front();
  return buffers_.get(which);
}

void Canvas::fill_new_front() {
  const Frame front = buffers_.frame(kFront);
  if (kind_ == Kind::kPixmap) {
    presenter_->fetch(front);
  } else if (swapped_ && !bridge::is_written(buffers_.find(kBack))) {
    front.copy_from(buffers_.frame(kBack), front.whole());
  } else if (has_shown_) {
    presenter_->recall(front);
  }
  if (std::exchange(x_may_have_drawn_, false)) presenter_->fetch_changes(front);
}

Texture Canvas::reference_to(Buffers::Which which) {
  pipe_resource* reference = nullptr;
  bridge::hold(&reference, buffer(which));
  return Texture(reference);
}

void Canvas::show(Buffers::Which which, const Rect& area, Presenter::Occasion occasion) {
  if (!can_show()) return;
  follow_colors();
  presenter_->show(frame(which), area, occasion);
  has_shown_ = has_new_frame_ = true;
  shown_indices_.reset();
  allow_resize();
}

void Canvas::flush_front() {
  const Lock lock(*this);
  pipe_resource* front = buffers_.find(kFront);
  if (!front) return;
  const Rect written = bridge::take_written(front);
  // In an emulated window, a frame counts as covering all that X has drawn.
  show(kFront, colors_ ? frame(kFront).whole() : written, Presenter::Occasion::kFlush);
}

std::optional<Size> Canvas::size() {
  const Lock lock(*this, kind_ == Kind::kWindow);
  if (kind_ != Kind::kWindow) return buffers_.size();
  const std::optional<Size> size = can_show() ? presenter_->target().ask_size() : std::nullopt;
  if (size != buffers_.size()) note(Target::Sign::kConfigureEvent);
  return size;
}

int Canvas::buffer_age(struct st_context* st) {
  follow_size(st);
  const Lock lock(*this, /*talks_to_server=*/false);
  return swapped_ ? 1 : 0;
}

Texture Canvas::back_buffer() {
  const Lock lock(*this, /*talks_to_server=*/false);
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
  if (!presenter_) return;
  // Our stand-in shows the colours that were stored.
  if (Display* display = connection_->display(); display && config_.indexed) XFlush(display);
  if (!presenter_->is_unconfirmed()) return;
  const Lock lock(*this);
  if (!can_show()) return;
  const Connection::OwnRequests own(*connection_);
  presenter_->wait_until_shown();
}

void Canvas::make_exact() {
  if (!presenter_) return;
  const Lock lock(*this);
  if (can_show()) presenter_->make_exact();
}

int64_t Canvas::pixels_held() {
  const Lock lock(*this, /*talks_to_server=*/false);
  return buffers_.is_empty() ? 0 : int64_t{buffers_.size().width} * buffers_.size().height;
}

void Canvas::release() {
  buffers_.release();
  if (can_show()) presenter_->release_image();
  swapped_ = has_shown_ = x_may_have_drawn_ = false;
  shown_indices_.reset();
  // The contexts take it for another drawable, and let go of the one that they knew.
  bridge::destroy_drawable(frontend_.get());
  frontend_->ID = new_drawable_id();
  allow_resize();
}

void Canvas::release_destroyed() {
  const Lock lock(*this);
  if (!is_in_use()) release();
}

// Programs draw pictures for themselves in windows that are not on the screen. So only one that was shown is dropped.
void Canvas::release_hidden(uint32_t request) {
  const Lock lock(*this);
  if (is_in_use() || !has_shown_ || !can_show()) return;
  if (bridge::is_written(buffers_.find(kFront)) || bridge::is_written(buffers_.find(kBack))) return;
  if (presenter_->has_shown_all_before(request)) release();
}

void Canvas::copy_to_front(const std::optional<Rect>& area) {
  const Lock lock(*this);
  if (!buffers_.find(kBack)) return;
  const Frame back = frame(kBack);
  const Rect part = area ? intersect({area->x0, back.height - area->y1, area->x1, back.height - area->y0}, back.whole())
                         : back.whole();
  if (part.empty()) return;
  // Colours that were shown do not give back their indices.
  const bool can_recall = kind_ == Kind::kWindow && !config_.indexed;
  if (buffers_.find(kFront) || !can_recall) {
    const Frame front = frame(kFront);
    bridge::in_bands(renderer_->screen(), part, part.width(), [&](const Rect& band) { front.copy_from(back, band); });
  }
  show(kBack, part, area ? Presenter::Occasion::kSubBuffer : Presenter::Occasion::kSwap);
  if (!area) {
    swapped_ = true;
    x_may_have_drawn_ = false;
    for (const Buffers::Which which : {kFront, kBack}) {
      if (buffers_.find(which)) bridge::take_written(buffers_.find(which));
    }
  }
  // The core error, as from the system's Mesa: programs that expect one expect that.
  if (kind_ == Kind::kWindow && presenter_->target().watch().is_gone()) throw Error(BadDrawable, target_);
}

bool Canvas::catch_up() {
  const Lock lock(*this);
  if (kind_ == Kind::kPixmap && buffers_.find(kFront) && can_show()) presenter_->fetch_changes(frame(kFront));
  if (kind_ != Kind::kWindow) return true;
  if (!can_show()) return false;
  allow_resize();
  // No event tells that a window is gone, and a server nearby answers at once.
  Target& target = presenter_->target();
  return (connection_->may_share_memory() ? target.ask_size() : target.size()).has_value();
}

void Canvas::take_x_drawing(struct st_context* st) {
  if (kind_ != Kind::kWindow) return static_cast<void>(catch_up());
  if (!size()) return;
  allow_resize();
  follow_size(st);
  const Lock lock(*this);
  // In an emulated window, it takes the colormap to tell which indices X drew.
  if (!can_show() || (config_.indexed && presenter_->image_format().visual.has_masks())) return;
  x_may_have_drawn_ = !buffers_.find(kFront);
  if (buffers_.find(kFront)) presenter_->fetch_changes(frame(kFront));
}

Texture Canvas::fetch_front() {
  const Lock lock(*this);
  if (buffers_.find(kFront) && can_show()) presenter_->fetch_changes(frame(kFront));
  return reference_to(kFront);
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
  if (!has_shown_ || !config_.indexed || !buffers_.find(kFront)) return false;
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
  if (config_.indexed && buffers_.find(kFront)) image.read_from(frame(kFront));
}

void Canvas::write_front(const IndexImage& image) {
  const Lock lock(*this);
  if (!can_show()) return;
  image.write_to(frame(kFront));
  presenter_->mark_outdated();
  shown_indices_.reset();
}

}  // namespace rasterpos::glx
