#include "gl/random/geometry.h"

#include <cmath>

namespace harness {

std::array<float, 4> RandomGeometry::color() { return support::random_floats(random_, 0, 1); }

std::vector<RandomGeometry::Vertex> RandomGeometry::scatter(int count, int together) {
  const float reach = count > 500 ? random_.pick({2.0F, 9.0F}) : random_.pick({0.7F, 2.0F, 5.0F, 9.0F, 20.0F, 300.0F});
  const float grid = random_.pick({1.0F, 2.0F, 4.0F, 4096.0F, 4096.0F});
  const float margin = random_.pick({-reach, -reach, 10.0F});
  const bool has_perspective = random_.one_in(4);
  const auto around = [&](float middle) { return std::round((middle + random_.real(-reach, reach)) * grid) / grid; };
  std::vector<Vertex> vertices;
  std::array<float, 2> middle{};
  for (int i = 0; i < count; ++i) {
    if (i % together == 0) {
      middle = {random_.real(-margin, static_cast<float>(width_) + margin),
                random_.real(-margin, static_cast<float>(height_) + margin)};
    }
    std::array<float, 4> position{around(middle[0]), around(middle[1]), random_.real(-0.9F, 0.9F), 1};
    if (has_perspective) {
      const float w = random_.real(0.5F, 3);
      for (float& value : position) value *= w;
    } else if (i > 0 && random_.one_in(4)) {
      const int axis = random_.between(0, 1);
      position[axis] = vertices.back().position[axis];
    }
    vertices.push_back({position, color()});
  }
  return vertices;
}

void RandomGeometry::draw(int vertices) {
  const bool is_joined = vertices < 500 && random_.one_in(2);
  const GLenum mode =
      is_joined
          ? random_.pick({GL_LINE_STRIP, GL_LINE_LOOP, GL_TRIANGLE_STRIP, GL_TRIANGLE_FAN, GL_QUAD_STRIP, GL_POLYGON})
          : random_.pick({GL_POINTS, GL_LINES, GL_LINES, GL_TRIANGLES, GL_QUADS});
  const std::vector<Vertex> scattered = scatter(vertices, is_joined ? vertices : 12);
  if (random_.one_in(5)) return draw_from_arrays(mode, scattered);
  const bool has_colors = random_.one_in(2);
  const bool has_more = random_.one_in(3);
  glBegin(mode);
  for (const Vertex& vertex : scattered) {
    if (has_colors) glColor4fv(vertex.color.data());
    if (has_more) {
      glNormal3fv(&vertex.color[1]);
      glTexCoord2fv(&vertex.color[2]);
    }
    glVertex4fv(vertex.position.data());
  }
  glEnd();
}

void RandomGeometry::draw_from_arrays(GLenum mode, const std::vector<Vertex>& vertices) {
  const auto count = static_cast<GLsizei>(vertices.size());
  glVertexPointer(4, GL_FLOAT, sizeof(Vertex), vertices.data());
  glEnableClientState(GL_VERTEX_ARRAY);
  if (random_.one_in(2)) {
    glDrawArrays(mode, 0, count);
  } else {
    // Vertices are used again, both soon and much later.
    std::vector<GLushort> indices;
    for (int i = 0; i < count; ++i)
      indices.push_back(random_.one_in(40) ? random_.between(0, i) : i / 12 * 12 + random_.between(0, i % 12));
    glDrawElements(mode, count, GL_UNSIGNED_SHORT, indices.data());
  }
  glDisableClientState(GL_VERTEX_ARRAY);
}

void RandomGeometry::draw_box() {
  const int most = random_.pick({6, 30, 30, 200});
  const int x = random_.between(-20, width_);
  const int y = random_.between(-20, height_);
  glRecti(x, y, x + random_.between(1, most), y + random_.between(1, most));
}

void RandomGeometry::draw_cells() {
  const bool is_shaded = random_.one_in(2);
  const float grid = random_.pick({1.0F, 2.0F, 4096.0F});
  const auto between = [&](int low, int high) {
    return std::round(random_.real(static_cast<float>(low), static_cast<float>(high)) * grid) / grid;
  };
  glBegin(GL_QUADS);
  for (int count = random_.between(30, 200); count > 0; --count) {
    const float left = between(0, width_ - 20);
    const float bottom = between(0, height_ - 20);
    const float right = left + between(1, 20);
    const float top = bottom + between(1, 20);
    if (is_shaded) glColor4fv(color().data());
    glVertex2f(left, bottom);
    glVertex2f(right, bottom);
    if (is_shaded) glColor4fv(color().data());
    glVertex2f(right, top);
    glVertex3f(left, top, random_.one_in(4) ? 0.5F : 0);
  }
  glEnd();
}

}  // namespace harness
