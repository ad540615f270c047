// Primitives of every mode and size, in pixels, that often end on the ties of the rasterisation rules.
#pragma once

#include "support/gl_window.h"
#include "support/random.h"

namespace harness {

class RandomGeometry {
 public:
  RandomGeometry(support::Random& random, int width, int height) : random_(random), width_(width), height_(height) {}

  // Between glBegin and glEnd, or from arrays.
  void draw(int vertices);
  void draw_box();
  // Enough boxes in one call for several of llvmpipe's batches, which decide what it draws as a rectangle.
  void draw_cells();
  [[nodiscard]] std::array<float, 4> color();

 private:
  struct Vertex {
    std::array<float, 4> position;
    std::array<float, 4> color;
  };

  std::vector<Vertex> scatter(int count, int together);
  void draw_from_arrays(GLenum mode, const std::vector<Vertex>& vertices);

  support::Random& random_;
  int width_;
  int height_;
};

}  // namespace harness
