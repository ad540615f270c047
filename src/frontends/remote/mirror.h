// The last frame, and a copy of it in a pixmap on the server. Only what differs from that frame travels, and the window
// is then repainted from the copy: so nobody needs to know what was exposed or drawn over.
#pragma once

#include "frontends/remote/enlarger.h"
#include "frontends/wire/scroll.h"

namespace rasterpos::remote {

class Mirror {
 public:
  using Load = wire::Link::Load;

  // It starts black. Making the copy measures a round trip.
  Mirror(const Destination& destination, const Rect& whole, wire::Link& link);
  void free_on_server() { resources_.free(destination_.xcb); }
  // After requests have been lost. It takes new names on the server, so that those do no harm if they still come.
  void start_afresh(wire::Link& link);
  // For what goes with the copy, and is freed with it.
  [[nodiscard]] Resources& resources() { return resources_; }
  // False if the server has no room for the resources.
  [[nodiscard]] bool prepare_for_late_frames(bool may_be_rough);

  [[nodiscard]] const Rect& whole() const { return whole_; }
  // The exact pixels, whatever the server has of them.
  [[nodiscard]] const wire::Image& shown() const { return shown_.image(); }
  // A pixmap has none, and a window none if the server had no room.
  [[nodiscard]] bool has_copy() const { return copy_.name != 0; }
  [[nodiscard]] Sheet copy() const { return copy_; }
  [[nodiscard]] Sheet window() const { return window_; }
  [[nodiscard]] bool is_exact() const { return !has(State::kRough) && !is_torn(); }
  // Whether the copy is part one frame and part another, and so not fit to be shown.
  [[nodiscard]] bool is_torn() const { return has(State::kOutdated); }

  // One of the next three must follow. For the last two, the area is made of whole cells.
  wire::ScrolledUpdate plan(const wire::Image& next, const Rect& area, wire::LinkKind link);
  Load send(Outbox& outbox, const wire::ScrolledUpdate& plan, const wire::Image& next);
  // It does nothing if that would not save much.
  std::optional<Load> send_roughly(Outbox& outbox, const wire::ScrolledUpdate& plan, const wire::Image& next,
                                   const wire::Link& link);
  // Leaves it to refine().
  void put_off(Outbox& outbox, const wire::ScrolledUpdate& plan, const wire::Image& next);

  // Makes cells exact, from the top, until that has cost the budget.
  wire::Update refine(Outbox& outbox, wire::LinkKind link, size_t budget);
  void repaint(Outbox& outbox, const Rect& area) const;

 private:
  // Of a cell in the copy.
  enum class State : uint8_t { kExact, kRough, kOutdated };

  void create_on_server(wire::Link& link);
  [[nodiscard]] bool has(State state) const { return std::ranges::count(states_.all(), state) != 0; }
  [[nodiscard]] Painter painter(Outbox& outbox) const {
    return {outbox, destination_.bitmaps, has_copy() ? copy_ : window_};
  }
  void adopt(Outbox& outbox, const wire::ScrolledUpdate& plan, const wire::Image& next, State state);

  const Destination& destination_;
  const Rect whole_;
  wire::Picture shown_;
  wire::Grid<State> states_;
  Resources resources_;
  Sheet window_;
  Sheet copy_;
  std::unique_ptr<Enlarger> enlarger_;
  // Where the last plan has moved pixels.
  std::optional<Rect> scrolled_;
};

}  // namespace rasterpos::remote
