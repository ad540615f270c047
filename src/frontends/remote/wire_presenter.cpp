#include "frontends/remote/wire_presenter.h"

#include "frontends/remote/reads.h"
#include "module/bridge/user_options.h"

namespace rasterpos::remote {
namespace {

using namespace std::chrono_literals;
using namespace wire;

// A frame that comes later than this after the link has carried the last one is no part of a movement.
constexpr Clock::duration kPause = 300ms;
// A picture rests when no swap has come for twice the usual time, and at least for this long.
constexpr Clock::duration kShortestRest = 60ms;
// Or a program that draws as fast as it can would take a whole core for frames that nobody sees.
constexpr Clock::duration kShortestDroppedFrame = 10ms;
constexpr size_t kLeastMeasuredCost = 32 << 10;

// Another connection may read a window that is not the program's own, and it outlives the program.
bool is_own_window(const Destination& destination) {
  const xcb_setup_t* setup = xcb_get_setup(destination.xcb);
  return setup && destination.is_window && (destination.drawable & ~setup->resource_id_mask) == setup->resource_id_base;
}

Destination with_bitmap_format(Destination destination) {
  destination.bitmaps = bitmap_format_of(destination.xcb);
  return destination;
}

}  // namespace

WirePresenter::WirePresenter(Destination destination, x11::WindowWatch& watch)
    : refresher_(std::make_shared<Refresher>(with_bitmap_format(std::move(destination)))),
      pacer_(refresher_->destination().xcb, watch) {}

WirePresenter::~WirePresenter() {
  if (!refresher_->is_inherited()) refresher_->end();
}

Refresher& WirePresenter::refresher() {
  if (refresher_->is_inherited()) {
    refresher_ = std::make_shared<Refresher>(refresher_->destination());
    may_defer_.reset();
  }
  return *refresher_;
}

bool WirePresenter::may_defer() {
  const Destination& destination = refresher_->destination();
  if (!may_defer_)
    may_defer_ = !destination.holds_indices && is_own_window(destination) && catch_up_before_reads(refresher_);
  return *may_defer_;
}

void WirePresenter::swap(const Image& frame, const Rect& whole, const Rect& changed) {
  const auto start = Clock::now();
  Turn turn(refresher());
  const bool is_moving = start < std::max(last_swap_, pacer_.busy_until()) + kPause;
  const bool is_new = !turn.mirror() || turn.mirror()->whole() != whole;
  Mirror& mirror = turn.fit(whole);
  if (is_moving && is_congested_ && may_defer()) turn.prepare_to_defer(!bridge::options().exact_frames);

  Backlog* backlog = turn.backlog();
  const bool may_wait = is_moving && is_congested_ && turn.can_defer() && !mirror.is_torn();
  if (may_wait && !pacer_.finds_link_free(turn.link(), last_swap_ + kShortestDroppedFrame)) {
    backlog->hold(turn.outbox(), frame);
    // What X has drawn or exposed goes now, as with any swap.
    mirror.repaint(turn.outbox(), whole);
  } else {
    const bool has_other_changes = is_new || (backlog && backlog->held());
    if (backlog) backlog->drop_held(turn.outbox());
    send_swap(turn, frame, has_other_changes ? whole : in_whole_cells(changed, whole), is_moving);
  }
  if (backlog) backlog->note_repaint();
  ++turn.outbox().traffic().frames;
  const Clock::duration interval = start - std::exchange(last_swap_, Clock::now());
  turn.rest_until(last_swap_ + std::clamp(2 * std::min(interval, kPause), kShortestRest, kPause));
}

ScrolledUpdate WirePresenter::plan(Turn& turn, const Image& frame, const Rect& area) {
  Link& link = turn.link();
  const LinkKind kind = link.kind();
  ScrolledUpdate plan = turn.mirror()->plan(frame, area, kind);
  // A plan that scrolls cannot be taken back.
  if (plan.scroll || !link.wants_zeros_before(plan.update.bytes)) return plan;
  pacer_.wait_for_fewer_than(1, link);
  pacer_.time_zeros(link);
  return link.kind() == kind ? std::move(plan) : turn.mirror()->plan(frame, area, link.kind());
}

void WirePresenter::send_swap(Turn& turn, const Image& frame, Rect area, bool is_moving) {
  Mirror& mirror = *turn.mirror();
  Link& link = turn.link();
  Outbox& outbox = turn.outbox();
  pacer_.note_arrivals(link);
  const ScrolledUpdate exact = plan(turn, frame, area);
  pacer_.wait_for_fewer_than(x11::WindowWatch::kMostInFlight, link);
  const auto start = Clock::now();

  std::optional<Link::Load> load;
  if (is_moving && link.is_too_slow_for(exact.update.cost) && turn.can_defer())
    load = mirror.send_roughly(outbox, exact, frame, link);
  const bool is_rough = load.has_value();
  if (!load) load = mirror.send(outbox, exact, frame);
  // Cells that were rough and have come to rest get what is left of a movement's budget.
  const size_t budget = is_moving && turn.can_defer() ? link.rough_budget() : SIZE_MAX;
  if (!is_rough && load->cost < budget && !mirror.is_exact()) {
    const Update refined = mirror.refine(outbox, link.kind(), budget - load->cost);
    *load = {load->bytes + refined.bytes, load->cost + refined.cost};
  }
  mirror.repaint(outbox, mirror.whole());
  end_frame(turn, *load, start);

  const bool is_worth_measuring = is_rough || load->cost >= kLeastMeasuredCost;
  const bool measures =
      is_worth_measuring && (link.wants_first_rates() || (is_moving && link.is_measurement_due(start)));
  // Where no frame can be dropped, the program at least draws the next one from fresh input.
  const bool holds_program_back = is_moving && link.is_too_slow_for(load->cost) && is_congested_ && !turn.can_defer();
  if (measures || holds_program_back) pacer_.wait_for_fewer_than(1, link);
  is_congested_ = link.is_too_slow_for(is_rough ? exact.update.cost : load->cost);
}

void WirePresenter::end_frame(Turn& turn, const Link::Load& load, Clock::time_point start) {
  pacer_.add_frame(turn.link(), load, start);
  flushed_bytes_ = 0;
  xcb_flush(refresher_->destination().xcb);
}

void WirePresenter::flush(const Image& frame, const Rect& whole, const Rect& changed, const Rect& repainted) {
  constexpr size_t kFlushedBytesOfAFrame = 16 << 10;
  Turn turn(refresher());
  Mirror& mirror = turn.fit(whole);
  turn.catch_up(CatchUpTo::kExact);
  Link::Load load;
  auto start = Clock::now();
  if (!changed.empty()) {
    const ScrolledUpdate exact = plan(turn, frame, changed);
    pacer_.wait_for_fewer_than(x11::WindowWatch::kMostInFlight, turn.link());
    start = Clock::now();
    load = mirror.send(turn.outbox(), exact, frame);
  }
  mirror.repaint(turn.outbox(), repainted);
  if (turn.backlog()) turn.backlog()->note_repaint();
  ++turn.outbox().traffic().frames;
  flushed_bytes_ += turn.outbox().bytes();
  if (flushed_bytes_ >= kFlushedBytesOfAFrame) end_frame(turn, load, start);
  xcb_flush(refresher_->destination().xcb);
}

Mirror& WirePresenter::exact_mirror(const Rect& whole) {
  Turn turn(refresher());
  Mirror& mirror = turn.fit(whole);
  turn.catch_up(CatchUpTo::kExact);
  return mirror;
}

void WirePresenter::wait_until_shown() {
  Turn turn(refresher());
  turn.catch_up(CatchUpTo::kNewest);
  if (flushed_bytes_ != 0 || turn.outbox().bytes() != 0) end_frame(turn, {}, Clock::now());
  pacer_.wait_for_fewer_than(1, turn.link());
}

bool WirePresenter::has_sent_all() {
  Turn turn(refresher());
  return flushed_bytes_ == 0 && (!turn.backlog() || turn.backlog()->has_reached(CatchUpTo::kNewest));
}

void WirePresenter::release() {
  Turn(refresher()).release();
  xcb_flush(refresher_->destination().xcb);
}

}  // namespace rasterpos::remote
