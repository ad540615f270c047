#include "frames.h"

#include <array>
#include <cmath>
#include <memory>

#include "support/gl_objects.h"
#include "support/random.h"

namespace benchmark {
namespace {

using Frame = std::function<void()>;

struct Node {
  std::array<float, 3> position;
  std::array<float, 3> normal;
  std::vector<uint8_t> color;
};
using Cell = std::array<Node, 4>;

// A wavy grid over the window, in cells of about this many pixels each way.
std::vector<Cell> grid(const Size& size, int pitch) {
  support::Random random(1);
  const auto node = [&](int column, int row) {
    const auto x = static_cast<float>(column * pitch);
    const auto y = static_cast<float>(row * pitch);
    const float wave = std::sin(x / 97) * std::cos(y / 71);
    return Node{{x + 9 * wave + 0.3F, y + 7 * wave + 0.3F, wave / 2}, {wave / 2, 0, 0.87F}, random.bytes(3)};
  };
  std::vector<Cell> cells;
  for (int row = 20 / pitch + 1; (row + 1) * pitch < size.height - 20; ++row) {
    for (int column = 20 / pitch + 1; (column + 1) * pitch < size.width - 20; ++column)
      cells.push_back({node(column, row), node(column + 1, row), node(column + 1, row + 1), node(column, row + 1)});
  }
  return cells;
}

template <class Draw>
auto each_cell(int pitch, Draw draw) {
  return [=](const Size& size) -> Frame {
    return [=, cells = grid(size, pitch)] {
      for (const Cell& cell : cells) draw(cell);
    };
  };
}

// All cells go between one glBegin and glEnd, under the depth test and these capabilities.
template <class Emit>
auto in_one_draw(GLenum mode, int pitch, const std::vector<GLenum>& capabilities, Emit emit) {
  return [=](const Size& size) -> Frame {
    glEnable(GL_DEPTH_TEST);
    for (const GLenum capability : capabilities) glEnable(capability);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    glLineStipple(1, 0x1c47);
    return [mode, all = each_cell(pitch, emit)(size)] {
      glBegin(mode);
      all();
      glEnd();
    };
  };
}

void two_edges(const Cell& cell) {
  for (const int corner : {0, 1, 0, 3}) glVertex3fv(cell[corner].position.data());
}

void colored_point(const Cell& cell) {
  glColor3ubv(cell[0].color.data());
  glVertex3fv(cell[0].position.data());
}

void two_faces(const Cell& cell) {
  for (const int corner : {0, 1, 2, 0, 2, 3}) {
    glColor3ubv(cell[corner].color.data());
    glNormal3fv(cell[corner].normal.data());
    glVertex3fv(cell[corner].position.data());
  }
}

void corners(GLenum mode, const Cell& cell) {
  glBegin(mode);
  for (const Node& node : cell) glVertex3fv(node.position.data());
  glEnd();
}

void hatched_box(const Cell& cell) {
  glEnable(GL_POLYGON_STIPPLE);
  glRectfv(cell[0].position.data(), cell[2].position.data());
  glDisable(GL_POLYGON_STIPPLE);
  corners(GL_LINE_LOOP, cell);
}

// A colour before glBegin is new state for Mesa, and one after it only a part of the vertices.
auto markers(bool has_color_inside) {
  return each_cell(12, [=](const Cell& cell) {
    glPushMatrix();
    glTranslatef(cell[0].position[0], cell[0].position[1], 0);
    if (!has_color_inside) glColor3ubv(cell[0].color.data());
    glBegin(GL_LINES);
    if (has_color_inside) glColor3ubv(cell[0].color.data());
    for (const auto [x, y] : {std::array{-3, 0}, {3, 0}, {0, -3}, {0, 3}}) glVertex2i(x, y);
    glEnd();
    glPopMatrix();
  });
}

Frame hatched_boxes(const Size& size) {
  glPolygonStipple(support::Random(2).bytes(128).data());
  return each_cell(14, hatched_box)(size);
}

// Overlapping boxes of one colour each, as 2D programs draw them.
auto plain_boxes(bool blended, int beyond_the_edge) {
  return [=](const Size& size) -> Frame {
    if (blended) glEnable(GL_BLEND);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    const Size covered{size.name, size.width - 60 + beyond_the_edge, size.height - 60 + beyond_the_edge, 0};
    return each_cell(15, [](const Cell& cell) {
      const auto [x, y, z] = cell[0].position;
      glColor4ub(cell[0].color[0], cell[0].color[1], cell[0].color[2], 128);
      glRectf(x, y, x + 60, y + 60);
    })(covered);
  };
}

// The cells of a name are one draw, and the view is five pixels wide.
Frame picking(const Size& size, size_t cells_of_a_name, bool from_list) {
  const Frame named = [=, cells = grid(size, 12)] {
    for (size_t first = 0; first < cells.size(); first += cells_of_a_name) {
      glLoadName(cells[first][0].color[0]);
      glBegin(GL_QUADS);
      for (size_t i = first; i < std::min(first + cells_of_a_name, cells.size()); ++i) {
        for (const Node& node : cells[i]) glVertex3fv(node.position.data());
      }
      glEnd();
    }
  };
  glNewList(1, GL_COMPILE);
  named();
  glEndList();
  glOrtho(300, 305, 200, 205, -1, 1);
  glMatrixMode(GL_PROJECTION);
  glLoadIdentity();
  return [=, hits = std::vector<GLuint>(1024)]() mutable {
    glSelectBuffer(static_cast<GLsizei>(hits.size()), hits.data());
    glRenderMode(GL_SELECT);
    glPushName(0);
    from_list ? glCallList(1) : named();
    glRenderMode(GL_RENDER);
  };
}

Frame reading(const Size& size) {
  return [size, pixels = std::vector<uint8_t>(size_t{3} * size.width * size.height)]() mutable {
    glReadPixels(0, 0, size.width, size.height, GL_RGB, GL_UNSIGNED_BYTE, pixels.data());
  };
}

auto into(GLenum depth, int samples, const auto& prepare) {
  return [=](const Size& size) -> Frame {
    const GLuint resolved = support::make_framebuffer({GL_RGBA8, GL_NONE, size.width, size.height});
    const GLuint drawn = support::make_framebuffer({GL_RGBA8, depth, size.width, size.height, samples});
    return [=, draw = prepare(size)] {
      draw();
      if (samples == 0) return;
      glBlitNamedFramebuffer(drawn, resolved, 0, 0, size.width, size.height, 0, 0, size.width, size.height,
                             GL_COLOR_BUFFER_BIT, GL_NEAREST);
    };
  };
}

// Eight layers, from the front to the back or the other way round.
Frame large_triangles(const Size& size, bool front_first) {
  glEnable(GL_DEPTH_TEST);
  return [=] {
    glBegin(GL_QUADS);
    for (int layer = 0; layer < 8; ++layer) {
      for (const auto [x, y] : {std::array{0, 0}, {1, 0}, {1, 1}, {0, 1}}) {
        glColor3d(x, y, layer / 8.0);
        glVertex3d(x * size.width, y * size.height, (front_first ? layer : -layer) / 10.0);
      }
    }
    glEnd();
  };
}

Frame large_and_shaded(const Size& size) {
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 64, 64, 0, GL_RGBA, GL_UNSIGNED_BYTE, support::Random(3).bytes(16384).data());
  support::use_program(
      {{GL_FRAGMENT_SHADER,
        "#version 120\n uniform sampler2D t; uniform vec3 light = vec3(0.6, 0, 0.8); void main() { gl_FragColor ="
        "texture2D(t, gl_Color.xy) * pow(max(dot(normalize(gl_Color.xyz), light), 0.0), 8.0); }"}});
  return large_triangles(size, false);
}

}  // namespace

std::vector<Workload> frame_workloads() {
  const auto lines = in_one_draw(GL_LINES, 6, {}, two_edges);
  const auto faces = in_one_draw(GL_TRIANGLES, 6, {GL_LIGHTING, GL_LIGHT0, GL_COLOR_MATERIAL}, two_faces);
  const auto clear = [](const Size& /*size*/) { return [] { glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT); }; };
  return {
      {"frame-clear", clear},
      {"frame-lines", lines},
      {"frame-lines-dashed", in_one_draw(GL_LINES, 12, {GL_LINE_STIPPLE}, two_edges)},
      {"frame-lines-smooth", in_one_draw(GL_LINES, 12, {GL_LINE_SMOOTH, GL_BLEND}, two_edges)},
      {"frame-lines-multisampled", into(GL_DEPTH_COMPONENT24, 4, lines)},
      {"frame-points", in_one_draw(GL_POINTS, 6, {}, colored_point)},
      {"frame-faces-lit", faces},
      {"frame-wireframe", [=](const Size& size) { return glPolygonMode(GL_FRONT_AND_BACK, GL_LINE), faces(size); }},
      {"frame-boxes-hatched", hatched_boxes},
      {"frame-boxes-no-depth", into(GL_NONE, 0, hatched_boxes)},
      {"frame-fills", plain_boxes(false, 0), 0, false},
      {"frame-fills-clipped", plain_boxes(false, 60), 0, false},
      {"frame-fills-blended", plain_boxes(true, 0), 0, false},
      {"frame-markers", markers(false)},
      {"frame-markers-color-inside", markers(true)},
      {"frame-pick", [](const Size& size) { return picking(size, 1, false); }},
      {"frame-pick-hundreds", [](const Size& size) { return picking(size, 100, false); }},
      {"frame-pick-list", [](const Size& size) { return picking(size, 1, true); }},
      {"frame-read-back", reading},
      {"frame-large", [](const Size& size) { return large_triangles(size, false); }},
      {"frame-large-hidden", [](const Size& size) { return large_triangles(size, true); }},
      {"frame-large-glsl", large_and_shaded},
  };
}

}  // namespace benchmark
