// What a window is still owed after its swap has returned: a frame that had to wait, and the exact pixels of rough
// ones.
//
// The program may have drawn into the window with X since then. So a late frame replaces only those pixels that the
// window still has from us, which the server works out by itself.
#pragma once

#include "frontends/remote/mirror.h"

namespace rasterpos::remote {

// The second includes the first.
enum class CatchUpTo : uint8_t { kNewest, kExact };

// A pixel on the server that changes after all that we send on the program's connection. By reading it, another
// connection learns that those requests are done, and that it leads to the same server.
struct Stamp {
  xcb_pixmap_t pixmap = 0;
  uint32_t value = 0;
  bool operator==(const Stamp&) const = default;
};

class Backlog {
 public:
  // Null if the server has no room for what it needs.
  static std::unique_ptr<Backlog> create(const Destination& destination, Mirror& mirror, bool may_be_rough);
  Backlog(const Destination& destination, Mirror& mirror);

  // It takes the place of any other that is waiting.
  void hold(Outbox& outbox, const wire::Image& frame);
  // Null if none is waiting.
  [[nodiscard]] const wire::Image* held() const { return is_holding_ ? &held_.image() : nullptr; }
  void drop_held(Outbox& outbox);
  // The window has been repainted from the copy, in the order of the program's requests.
  void note_repaint() { has_snapshot_ = false; }

  [[nodiscard]] bool has_reached(CatchUpTo goal) const;
  // One step towards the exact picture, of about this cost. With `goal` at kNewest a rough frame may be that step.
  void advance(Outbox& outbox, const wire::Link& link, CatchUpTo goal, size_t budget);

  [[nodiscard]] Stamp stamp() const { return {stamp_.name, stamp_value_}; }
  void renew_stamp(Outbox& outbox);

 private:
  void repaint_what_is_ours(Outbox& outbox, const Rect& area);
  [[nodiscard]] Painter painter(Outbox& outbox, Sheet sheet) const { return {outbox, destination_.bitmaps, sheet}; }

  const Destination& destination_;
  Mirror& mirror_;
  wire::Picture held_;
  bool is_holding_ = false;
  // What has changed in the copy, and not yet in the window.
  Rect unshown_;
  // The window as we have left it.
  Sheet snapshot_;
  bool has_snapshot_ = false;
  Sheet mask_;
  Sheet stamp_;
  uint32_t stamp_value_;
};

}  // namespace rasterpos::remote
