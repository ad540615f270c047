// Primitives of every mode and size, in pixels, that often end on the ties of the rasterisation rules.
#pragma once

#include "support/gl_window.h"
#include "support/random.h"

namespace harness {

class RandomGeometry {
 public:
  RandomGeometry(support::Random& random, int width, int height, bool has_ties)
      : random_(random), width_(width), height_(height), has_ties_(has_ties) {}

  // Between glBegin and glEnd, or from arrays. The first takes any mode that needs no shader.
  void draw(int vertices);
  void draw(GLenum mode, int vertices);
  void draw_with_adjacency();
  // Several primitives in one call, of which some are empty. The first is so only if `first_may_be_empty`.
  void draw_parts(bool first_may_be_empty);
  void draw_box();
  // Enough boxes in one call for several of llvmpipe's batches, as quadrilaterals or as triangles.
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
  bool has_ties_;
};

}  // namespace harness
