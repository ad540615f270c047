// How --bitmap-scale moves the raster position.
//
// An empty glBitmap is either white space, which must grow with the text, or a way to place an image or a
// label's start, which must not. The calls around it tell: it is white space only next to glyphs.
#pragma once

#include "kernels/position/placed_line.h"

namespace rasterpos {

class TextScale {
 public:
  explicit TextScale(int factor) : factor_(factor) {}

  [[nodiscard]] int factor() const { return factor_; }

  // glRasterPos or glWindowPos.
  void start_over() { run_ = {}; }
  // Anything but a position or a bitmap.
  void interrupt() { line_.end(); }

  // Each of these takes the raster position's x, y and z, and may move the first two.
  void before_glyph(float* position, const GlyphBox& glyph, const Vec4& color);
  void after_glyph(float* position, float x_move, float y_move);
  void empty_bitmap(float* position, float x_move, float y_move, bool may_be_of_a_font);
  void before_image(float* position);

 private:
  struct Run {
    bool has_glyph = false;
    // What scaling adds to the empty moves since the last glyph: already applied if there was one, else still owed.
    float extra_x = 0;
    float extra_y = 0;
    float x = 0;
    float y = 0;
  };

  void resume(const float* position);
  void move(float* position, float x, float y);

  int factor_;
  Run run_;
  PlacedLine line_;
};

}  // namespace rasterpos
