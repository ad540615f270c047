#include "frontends/remote/backlog.h"

namespace rasterpos::remote {
namespace {

constexpr Rect kOnePixel{0, 0, 1, 1};

}  // namespace

Backlog::Backlog(const Destination& destination, Mirror& mirror)
    : destination_(destination),
      mirror_(mirror),
      held_(destination.format, mirror.whole()),
      stamp_value_(wire::Clock::now().time_since_epoch().count()) {
  const auto pixmap = [&](int depth, const Rect& area) {
    return mirror.resources().add_pixmap(destination.xcb, destination.drawable, depth, area);
  };
  snapshot_ = pixmap(destination.format.depth, mirror.whole());
  mask_ = pixmap(1, mirror.whole());
  stamp_ = pixmap(destination.format.depth, kOnePixel);
  Outbox outbox(destination.xcb);
  renew_stamp(outbox);
}

std::unique_ptr<Backlog> Backlog::create(const Destination& destination, Mirror& mirror, bool may_be_rough) {
  auto backlog = std::make_unique<Backlog>(destination, mirror);
  return mirror.prepare_for_late_frames(may_be_rough) ? std::move(backlog) : nullptr;
}

void Backlog::renew_stamp(Outbox& outbox) {
  stamp_value_ = (stamp_value_ + 1) & ~0U >> (32 - destination_.format.depth);
  painter(outbox, stamp_).fill(stamp_value_, kOnePixel);
}

void Backlog::hold(Outbox& outbox, const wire::Image& frame) {
  drop_held(outbox);
  held_.image().copy_from(frame, mirror_.whole());
  is_holding_ = true;
}

void Backlog::drop_held(Outbox& outbox) {
  if (std::exchange(is_holding_, false)) ++outbox.traffic().dropped_frames;
}

bool Backlog::has_reached(CatchUpTo goal) const {
  return !is_holding_ && (goal == CatchUpTo::kExact ? mirror_.is_exact() : !mirror_.is_torn());
}

void Backlog::advance(Outbox& outbox, const wire::Link& link, CatchUpTo goal, size_t budget) {
  if (!std::exchange(has_snapshot_, true)) painter(outbox, snapshot_).copy(mirror_.copy().name, mirror_.whole());
  if (std::exchange(is_holding_, false)) {
    const wire::ScrolledUpdate plan = mirror_.plan(held_.image(), mirror_.whole(), link.kind());
    const bool may_be_rough = goal == CatchUpTo::kNewest && link.is_too_slow_for(plan.update.cost);
    if (!may_be_rough || !mirror_.send_roughly(outbox, plan, held_.image(), link))
      mirror_.put_off(outbox, plan, held_.image());
    unshown_ = mirror_.whole();
  } else {
    for (const Rect& area : mirror_.refine(outbox, link.kind(), budget).changed) unshown_ = enclose(unshown_, area);
  }
  if (!mirror_.is_torn() && !unshown_.empty()) repaint_what_is_ours(outbox, std::exchange(unshown_, {}));
}

void Backlog::repaint_what_is_ours(Outbox& outbox, const Rect& area) {
  Painter snapshot = painter(outbox, snapshot_);
  snapshot.change_gc(XCB_GC_FUNCTION, XCB_GX_XOR);
  snapshot.copy(destination_.drawable, area);
  snapshot.change_gc(XCB_GC_FUNCTION, XCB_GX_COPY);

  // It is set where no bit differs.
  Painter mask = painter(outbox, mask_);
  mask.fill(0, mirror_.whole());
  mask.fill(1, area);
  mask.change_gc(XCB_GC_FUNCTION, XCB_GX_AND_INVERTED);
  for (int plane = 0; plane < destination_.format.depth; ++plane) mask.copy_plane(snapshot_.name, area, plane);
  mask.change_gc(XCB_GC_FUNCTION, XCB_GX_COPY);

  Painter window = painter(outbox, mirror_.window());
  window.change_gc(XCB_GC_CLIP_MASK, mask_.name);
  window.copy(mirror_.copy().name, area);
  window.change_gc(XCB_GC_CLIP_MASK, XCB_NONE);
  snapshot.copy(mirror_.copy().name, area);
}

}  // namespace rasterpos::remote
