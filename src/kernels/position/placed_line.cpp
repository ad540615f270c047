#include "kernels/position/placed_line.h"

#include <algorithm>

namespace rasterpos {

// A glyph with an advance says where the next belongs. Programs add a little spacing, or kern.
bool PlacedLine::is_at_pen(const float* position) const {
  return std::fabs(position[1] - y_) < 0.5F && std::fabs(position[0] - x_ - last_.x_move) <= last_.x_move / 2;
}

// Without one, the next is on the same row and at most a space to the right.
bool PlacedLine::is_next_to_last(const float* position, const GlyphBox& glyph) const {
  const float gap = position[0] - glyph.x_origin - (x_ - last_.x_origin + last_.width);
  const float bottom = position[1] - glyph.y_origin;
  const float height = std::max(top_ - bottom_, glyph.height);
  const float space = std::max(2 * std::max(widest_, glyph.width) - 1, 0.75F * height);
  return gap > -last_.width / 2 && gap <= space && bottom < top_ + height / 4 &&
         bottom + glyph.height > bottom_ - height / 4;
}

std::array<float, 2> PlacedLine::add(const float* position, const GlyphBox& glyph, const Vec4& color) {
  const float bottom = position[1] - glyph.y_origin;
  const bool continues = open_ && position[2] == start_[2] && color == color_ &&
                         (last_.x_move != 0 ? is_at_pen(position) : is_next_to_last(position, glyph));
  if (!continues) {
    open_ = true;
    start_ = {position[0], position[1], position[2]};
    color_ = color;
    widest_ = 0;
    bottom_ = top_ = bottom;
  }
  last_ = glyph;
  x_ = position[0];
  y_ = position[1];
  widest_ = std::max(widest_, glyph.width);
  bottom_ = std::min(bottom_, bottom);
  top_ = std::max(top_, bottom + glyph.height);
  return {std::round(x_ - start_[0]), std::round(y_ - start_[1])};
}

void PlacedLine::add_space(const float* position, float x_move) {
  if (!open_ || x_move <= 0 || last_.x_move == 0 || !is_at_pen(position)) return;
  x_ = position[0];
  last_.x_move = x_move;
}

}  // namespace rasterpos
