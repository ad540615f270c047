// Recognises a line of text whose glyphs each get a raster position of their own, as Coin3D's do.
#pragma once

#include "kernels/position/vec4.h"

namespace rasterpos {

// glBitmap's arguments, but that the width ends with the ink.
struct GlyphBox {
  float width = 0;
  float height = 0;
  float x_origin = 0;
  float y_origin = 0;
  float x_move = 0;
};

class PlacedLine {
 public:
  // For the first glyph after a position. Gives the way from the line's first position to this one, in whole pixels:
  // none if the glyph starts a line.
  std::array<float, 2> add(const float* position, const GlyphBox& glyph, const Vec4& color);
  // For an empty bitmap that comes first after a position.
  void add_space(const float* position, float x_move);
  void end() { open_ = false; }

 private:
  [[nodiscard]] bool is_at_pen(const float* position) const;
  [[nodiscard]] bool is_next_to_last(const float* position, const GlyphBox& glyph) const;

  bool open_ = false;
  std::array<float, 3> start_{};
  Vec4 color_{};
  // The last glyph, and where the program put it.
  GlyphBox last_;
  float x_ = 0;
  float y_ = 0;
  float widest_ = 0;
  float bottom_ = 0;
  float top_ = 0;
};

}  // namespace rasterpos
