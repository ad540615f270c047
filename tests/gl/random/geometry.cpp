#include "gl/random/geometry.h"

#include <cmath>

namespace harness {
namespace {

// Steps in a pixel.
constexpr float kFineGrid = 4096;

}  // namespace

std::array<float, 4> RandomGeometry::color() { return support::random_floats(random_, 0, 1); }

std::vector<RandomGeometry::Vertex> RandomGeometry::scatter(int count, int together) {
  const float reach = count > 500 ? random_.pick({2.0F, 9.0F}) : random_.pick({0.7F, 2.0F, 5.0F, 9.0F, 20.0F, 300.0F});
  const float grid = has_ties_ ? random_.pick({1.0F, 2.0F, 4.0F, kFineGrid, kFineGrid}) : kFineGrid;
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
  draw(mode, vertices);
}

void RandomGeometry::draw_with_adjacency() {
  const GLenum mode =
      random_.pick({GL_LINES_ADJACENCY, GL_LINE_STRIP_ADJACENCY, GL_TRIANGLES_ADJACENCY, GL_TRIANGLE_STRIP_ADJACENCY});
  draw(mode, random_.pick({6, 12, 48}));
}

void RandomGeometry::draw_parts(bool first_may_be_empty) {
  const std::vector<Vertex> vertices = scatter(24, 8);
  glVertexPointer(4, GL_FLOAT, sizeof(Vertex), vertices.data());
  glEnableClientState(GL_VERTEX_ARRAY);
  const GLenum mode = random_.pick({GL_LINE_STRIP, GL_LINE_LOOP, GL_TRIANGLE_STRIP, GL_TRIANGLE_FAN});
  if (random_.one_in(2)) {
    const std::array counts{random_.pick({first_may_be_empty ? 0 : 8, 8}), random_.pick({0, 5}), 8};
    glMultiDrawArrays(mode, std::array{0, 8, 16}.data(), counts.data(), 3);
  } else {
    std::array<GLubyte, 24> indices{};
    for (size_t i = 0; i < indices.size(); ++i) indices[i] = random_.one_in(5) ? 0xff : i;
    glEnable(GL_PRIMITIVE_RESTART_FIXED_INDEX);
    glDrawElementsInstanced(mode, indices.size(), GL_UNSIGNED_BYTE, indices.data(), random_.between(1, 2));
    glDisable(GL_PRIMITIVE_RESTART_FIXED_INDEX);
  }
  glDisableClientState(GL_VERTEX_ARRAY);
}

void RandomGeometry::draw(GLenum mode, int vertices) {
  const bool is_joined = mode != GL_POINTS && mode != GL_LINES && mode != GL_TRIANGLES && mode != GL_QUADS;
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
  const float grid = has_ties_ ? random_.pick({1.0F, 2.0F, kFineGrid}) : kFineGrid;
  const auto between = [&](int low, int high) {
    return std::round(random_.real(static_cast<float>(low), static_cast<float>(high)) * grid) / grid;
  };
  const bool as_triangles = random_.one_in(2);
  // Without one, some are clipped.
  const int margin = random_.pick({0, 20});
  glBegin(as_triangles ? GL_TRIANGLES : GL_QUADS);
  for (int count = random_.between(30, 200); count > 0; --count) {
    const std::array from{between(0, width_ - margin), between(0, height_ - margin)};
    std::array to{from[0] + between(-3, 20), from[1] + between(-3, 20)};
    // Other Mesas can drop the triangles before one without area.
    for (const int axis : {0, 1}) to[axis] += to[axis] == from[axis] ? 1.0F : 0.0F;
    const float last_depth = random_.one_in(4) ? 0.5F : 0;
    const std::array<std::array<float, 3>, 4> corners{
        {{from[0], from[1], 0}, {to[0], from[1], 0}, {to[0], to[1], 0}, {from[0], to[1], last_depth}}};
    // Some pairs of triangles overlap, or face two ways.
    const std::vector<int> order =
        as_triangles ? random_.pick<std::vector<int>>(
                           {{0, 1, 2, 0, 2, 3}, {1, 3, 0, 3, 1, 2}, {0, 1, 2, 0, 1, 3}, {0, 1, 2, 0, 3, 2}})
                     : std::vector{0, 1, 2, 3};
    for (const int corner : order) {
      if (is_shaded && random_.one_in(6)) glColor4fv(color().data());
      glVertex3fv(corners[corner].data());
    }
  }
  glEnd();
}

}  // namespace harness
