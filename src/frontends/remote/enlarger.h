// Draws rough updates. The server keeps a small picture, and enlarges it with the RENDER extension.
#pragma once

#include <memory>

#include "frontends/remote/destination.h"
#include "frontends/remote/painter.h"
#include "frontends/wire/rough.h"

namespace rasterpos::remote {

class Enlarger {
 public:
  // Null if the server cannot do it. `copy` is the pixmap that it draws into.
  static std::unique_ptr<Enlarger> create(const Destination& destination, const Rect& whole, Sheet copy,
                                          Resources& resources);
  Enlarger(const Destination& destination, const Rect& whole)
      : bitmaps_(destination.bitmaps), planner_(destination.format, whole) {}

  [[nodiscard]] wire::RoughPlanner& planner() { return planner_; }
  // The update is the planner's last.
  void draw(Outbox& outbox, const wire::RoughUpdate& update);

 private:
  wire::BitmapFormat bitmaps_;
  wire::RoughPlanner planner_;
  uint8_t opcode_ = 0;
  Sheet copy_;
  Sheet small_;
  Sheet stencil_;
  uint32_t copy_picture_ = 0;
  uint32_t small_picture_ = 0;
};

}  // namespace rasterpos::remote
