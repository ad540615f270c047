#include "kernels/position/text_scale.h"

namespace rasterpos {

// glPopAttrib can move the position without telling us.
void TextScale::resume(const float* position) {
  if (position[0] != run_.x || position[1] != run_.y) start_over();
}

void TextScale::move(float* position, float x, float y) {
  run_.x = position[0] += x;
  run_.y = position[1] += y;
}

void TextScale::before_glyph(float* position, const GlyphBox& glyph, const Vec4& color) {
  resume(position);
  // A label of several glyphs stays where it was put, and so does the one after it.
  if (run_.has_glyph) return line_.end();
  const auto [x, y] = line_.add(position, glyph, color);
  const auto growth = static_cast<float>(factor_ - 1);
  move(position, x != 0 ? x * growth : run_.extra_x, x != 0 ? y * growth : run_.extra_y);
}

void TextScale::after_glyph(float* position, float x_move, float y_move) {
  run_ = {.has_glyph = true};
  const auto factor = static_cast<float>(factor_);
  move(position, x_move * factor, y_move * factor);
}

void TextScale::empty_bitmap(float* position, float x_move, float y_move, bool may_be_of_a_font) {
  resume(position);
  if (!run_.has_glyph && y_move == 0) line_.add_space(position, x_move);
  const bool leading_space = may_be_of_a_font && x_move > 0 && y_move == 0;
  if (run_.has_glyph || leading_space) {
    run_.extra_x += x_move * static_cast<float>(factor_ - 1);
    run_.extra_y += y_move * static_cast<float>(factor_ - 1);
  }
  const float factor = run_.has_glyph ? static_cast<float>(factor_) : 1;
  move(position, x_move * factor, y_move * factor);
}

void TextScale::before_image(float* position) {
  resume(position);
  if (run_.has_glyph) move(position, -run_.extra_x, -run_.extra_y);
  start_over();
}

}  // namespace rasterpos
