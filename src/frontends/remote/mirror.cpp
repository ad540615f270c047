#include "frontends/remote/mirror.h"

namespace rasterpos::remote {

using namespace wire;

Mirror::Mirror(const Destination& destination, const Rect& whole, Link& link)
    : destination_(destination), whole_(whole), shown_(destination.format, whole), states_(whole) {
  create_on_server(link);
}

void Mirror::create_on_server(Link& link) {
  xcb_connection_t* xcb = destination_.xcb;
  window_ = {destination_.drawable, resources_.add_gc(xcb, destination_.drawable)};
  copy_ = {};
  if (!destination_.is_window) return;
  const auto start = Clock::now();
  const Sheet copy = resources_.add_pixmap(xcb, destination_.drawable, destination_.format.depth, whole_);
  if (!resources_.confirm(xcb)) return;
  link.note_round_trip(Clock::now() - start);
  copy_ = copy;
  Outbox outbox(xcb);
  painter(outbox).fill(0, whole_);
}

void Mirror::start_afresh(Link& link) {
  free_on_server();
  enlarger_.reset();
  create_on_server(link);
  for_each_cell(whole_, [&](const Rect& cell) { states_[cell] = State::kOutdated; });
}

bool Mirror::prepare_for_late_frames(bool may_be_rough) {
  if (may_be_rough) enlarger_ = Enlarger::create(destination_, whole_, copy_, resources_);
  const bool has_room = resources_.confirm(destination_.xcb);
  if (!has_room) enlarger_.reset();
  return has_room;
}

ScrolledUpdate Mirror::plan(const Image& next, const Rect& area, LinkKind link) {
  const bool was_scrolling = std::exchange(scrolled_, std::nullopt).has_value();
  if (is_exact()) {
    if (!has_copy()) return {{}, plan_update(next, nullptr, area, link)};
    ScrolledUpdate plan = plan_with_scroll(next, shown(), area, link, was_scrolling);
    if (plan.scroll) scrolled_ = plan.scroll->destination(area);
    return plan;
  }
  std::vector<Cell> cells;
  for_each_cell(whole_, [&](const Rect& cell) {
    const State state = states_[cell];
    if (state == State::kOutdated || (!intersect(cell, area).empty() && !next.equals(shown(), cell)) || !has_copy())
      cells.push_back({cell, state == State::kExact && has_copy()});
  });
  return {{}, plan_cells(next, shown(), cells, link)};
}

void Mirror::adopt(Outbox& outbox, const ScrolledUpdate& plan, const Image& next, State state) {
  if (plan.scroll && scrolled_) painter(outbox).copy(copy_.name, *scrolled_, plan.scroll->dx, plan.scroll->dy);
  for (const Rect& part : plan.update.changed) shown().copy_from(next, part);
  for (const PricedCell& cell : plan.update.cells) states_[cell.area] = state;
}

Mirror::Load Mirror::send(Outbox& outbox, const ScrolledUpdate& plan, const Image& next) {
  adopt(outbox, plan, next, State::kExact);
  painter(outbox).apply(plan.update, next);
  return {plan.update.bytes, plan.update.cost};
}

std::optional<Mirror::Load> Mirror::send_roughly(Outbox& outbox, const ScrolledUpdate& plan, const Image& next,
                                                 const Link& link) {
  // Such a cell is background or two-coloured, and would cost as much again as ink.
  const size_t cheap = cost_of_marks(kLayerBytes + kRectangleBytes, link.kind());
  std::vector<Cell> exact_cells;
  std::vector<Rect> rough_cells;
  for (const auto& [area, cost] : plan.update.cells) {
    if (cost > cheap) {
      rough_cells.push_back(area);
    } else {
      exact_cells.push_back({area, states_[area] == State::kExact});
    }
  }
  if (!enlarger_ || rough_cells.empty()) return std::nullopt;
  const Update exact = plan_cells(next, shown(), exact_cells, link.kind());
  const size_t budget = link.rough_budget();
  const RoughUpdate rough =
      enlarger_->planner().plan(next, rough_cells, link.kind(), budget - std::min(exact.cost, budget / 2));
  const size_t cost = exact.cost + rough.cost;
  if (cost > plan.update.cost * 2 / 3) {
    enlarger_->planner().discard(rough);
    return std::nullopt;
  }

  const size_t bytes_before = outbox.bytes();
  adopt(outbox, plan, next, State::kExact);
  painter(outbox).apply(exact, next);
  enlarger_->draw(outbox, rough);
  for (const Rect& cell : rough_cells) states_[cell] = State::kRough;
  ++outbox.traffic().rough_frames;
  return Load{outbox.bytes() - bytes_before, cost};
}

void Mirror::put_off(Outbox& outbox, const ScrolledUpdate& plan, const Image& next) {
  adopt(outbox, plan, next, State::kOutdated);
}

Update Mirror::refine(Outbox& outbox, LinkKind link, size_t budget) {
  std::vector<Cell> cells;
  for_each_cell(whole_, [&](const Rect& cell) {
    if (states_[cell] != State::kExact) cells.push_back({cell, /*is_known=*/false});
  });
  Update update = plan_cells(shown(), shown(), cells, link, budget);
  painter(outbox).apply(update, shown());
  for (const PricedCell& cell : update.cells) states_[cell.area] = State::kExact;
  return update;
}

void Mirror::repaint(Outbox& outbox, const Rect& area) const {
  if (has_copy() && !area.empty()) Painter(outbox, destination_.bitmaps, window_).copy(copy_.name, area);
}

}  // namespace rasterpos::remote
