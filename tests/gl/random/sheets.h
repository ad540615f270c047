// Folded sheets of many small primitives, drawn from buffers in every way that GL has.
#pragma once

#include "support/gl_window.h"
#include "support/random.h"

namespace harness {

class RandomSheets {
 public:
  // The sheets lie about a window of this size, in pixels.
  RandomSheets(support::Random& random, int width, int height);

  // Fills the buffers with another sheet, for a mode or for any. Some colours are translucent unless `is_opaque`.
  void make(GLenum mode, bool is_opaque);
  [[nodiscard]] GLenum any_mode();
  void draw();
  void draw_from_a_list();
  // So often that the fragment shader gets its packed variant without a debug flag.
  void draw_until_packed();

 private:
  struct Vertex {
    std::array<float, 4> position;
    std::array<float, 3> normal;
    std::array<float, 2> coordinates;
    std::array<uint8_t, 4> color;
  };

  std::vector<Vertex> make_grid(bool is_opaque);
  // One range for each row of cells.
  void make_indices();
  void upload(const std::vector<Vertex>& grid);
  [[nodiscard]] const void* index_at(size_t position) const;

  support::Random& random_;
  int width_;
  int height_;
  int columns_ = 0;
  int rows_ = 0;
  GLenum mode_ = GL_POINTS;
  std::vector<GLuint> indices_;
  std::vector<GLint> starts_;
  std::vector<GLsizei> counts_;
  // GL_NONE if the vertices are stored in the indices' order.
  GLenum index_type_ = GL_NONE;
  bool restarts_ = false;
};

}  // namespace harness
