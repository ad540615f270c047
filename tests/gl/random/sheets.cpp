#include "gl/random/sheets.h"

#include <algorithm>
#include <cmath>
#include <cstddef>

namespace harness {
namespace {

// So many vertices lie before the grid, and the draw's base vertex skips them.
constexpr int kBaseVertex = 5;

const void* offset_in_buffer(size_t bytes) {
  return reinterpret_cast<const void*>(bytes);  // NOLINT(performance-no-int-to-ptr)
}

template <class T>
void fill_buffer(GLenum target, const std::vector<T>& values) {
  glBufferData(target, static_cast<GLsizeiptr>(values.size() * sizeof(T)), values.data(), GL_STATIC_DRAW);
}

// The corners of a cell, counter-clockwise from its first, that a mode takes.
std::vector<int> corners_for(GLenum mode) {
  switch (mode) {
    case GL_TRIANGLES: return {0, 1, 2, 0, 2, 3};
    case GL_LINES: return {0, 1, 0, 2};
    case GL_TRIANGLE_STRIP:
    case GL_QUAD_STRIP: return {3, 0};
    case GL_POINTS:
    case GL_LINE_STRIP: return {0};
    default: return {0, 1, 2, 3};
  }
}

size_t bytes_of(GLenum type) { return type == GL_UNSIGNED_BYTE ? 1 : type == GL_UNSIGNED_SHORT ? 2 : 4; }

}  // namespace

RandomSheets::RandomSheets(support::Random& random, int width, int height)
    : random_(random), width_(width), height_(height) {
  std::array<GLuint, 2> buffers{};
  glGenBuffers(buffers.size(), buffers.data());
  glBindBuffer(GL_ARRAY_BUFFER, buffers[0]);
  glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, buffers[1]);
  glVertexPointer(4, GL_FLOAT, sizeof(Vertex), offset_in_buffer(offsetof(Vertex, position)));
  glNormalPointer(GL_FLOAT, sizeof(Vertex), offset_in_buffer(offsetof(Vertex, normal)));
  glTexCoordPointer(2, GL_FLOAT, sizeof(Vertex), offset_in_buffer(offsetof(Vertex, coordinates)));
  glColorPointer(4, GL_UNSIGNED_BYTE, sizeof(Vertex), offset_in_buffer(offsetof(Vertex, color)));
  for (const GLenum array : {GL_VERTEX_ARRAY, GL_NORMAL_ARRAY, GL_TEXTURE_COORD_ARRAY, GL_COLOR_ARRAY})
    glEnableClientState(array);
}

std::vector<RandomSheets::Vertex> RandomSheets::make_grid(bool is_opaque) {
  const std::array cell{random_.pick({0.3F, 1.0F, 1.5F, 4.0F, 11.0F}), random_.pick({0.5F, 1.0F, 2.0F, 6.0F, 45.0F})};
  columns_ = std::min(random_.pick({3, 14, 60, 700}), static_cast<int>(600 / cell[0]));
  rows_ = std::min({random_.pick({2, 14, 60}), 12000 / columns_, static_cast<int>(400 / cell[1])});
  const std::array origin{random_.real(-30, static_cast<float>(width_) / 2),
                          random_.real(-30, static_cast<float>(height_) / 2)};
  const float jitter = random_.pick({0.0F, 0.01F, 0.7F, 3.0F});
  const float fold = random_.pick({0.0F, 9.0F});
  const float shear = random_.pick({0.0F, 0.3F, 1.0F});
  const float relief = random_.pick({0.0F, 0.5F, 0.5F, 1.1F});
  const float perspective = random_.pick({0.0F, 0.6F});
  // Halves and eighths of a pixel are the ties of the rules.
  const float grain = random_.pick({2.0F, 8.0F, 4096.0F, 4096.0F});

  std::vector<Vertex> grid;
  for (int row = 0; row <= rows_; ++row) {
    for (int column = 0; column <= columns_; ++column) {
      const float x = cell[0] * static_cast<float>(column);
      const float y = cell[1] * static_cast<float>(row);
      const float w = 1 + perspective * std::sin(x / 40 + y / 30);
      const auto placed = [&](float value) {
        return std::round((value + random_.real(-jitter, jitter)) * grain) / grain * w;
      };
      const auto byte = [&] { return static_cast<uint8_t>(random_.between(0, 255)); };
      grid.push_back({{placed(origin[0] + x + shear * y + fold * std::sin(x / 4)),
                       placed(origin[1] + y + fold * std::cos(x / 7)), relief * std::sin(x / 9 + y / 13) * w, w},
                      {std::sin(x), std::cos(y), 0.5F},
                      {x / 16, y / 9},
                      {byte(), byte(), byte(), is_opaque || !random_.one_in(50) ? uint8_t{255} : byte()}});
    }
  }
  // Far away, and behind the eye.
  if (random_.one_in(6)) grid[grid.size() / 2].position[random_.pick({0, 1, 3})] *= random_.pick({-1.0F, 1e4F});
  return grid;
}

void RandomSheets::make_indices() {
  const bool has_a_range_for_each_cell = mode_ == GL_TRIANGLE_FAN || mode_ == GL_POLYGON || mode_ == GL_LINE_LOOP;
  std::vector<int> cells(static_cast<size_t>(columns_) * rows_);
  for (size_t i = 0; i < cells.size(); ++i) cells[i] = static_cast<int>(i);
  if (corners_for(mode_).size() > 2 && random_.one_in(4)) {
    for (size_t i = 1; i < cells.size(); ++i) std::swap(cells[i], cells[random_.between(0, static_cast<int>(i))]);
  }

  indices_.clear();
  starts_.clear();
  counts_.clear();
  const std::array<int, 4> steps{0, 1, columns_ + 2, columns_ + 1};
  const std::vector<int> corners = corners_for(mode_);
  for (size_t i = 0; i < cells.size(); ++i) {
    if (has_a_range_for_each_cell || i % columns_ == 0) {
      if (restarts_ && i != 0) indices_.push_back(UINT32_MAX);
      starts_.push_back(static_cast<GLint>(indices_.size()));
      counts_.push_back(0);
    }
    for (const int corner : corners) indices_.push_back(cells[i] + cells[i] / columns_ + steps[corner]);
    counts_.back() += static_cast<GLsizei>(corners.size());
  }
}

void RandomSheets::upload(const std::vector<Vertex>& grid) {
  std::vector<Vertex> stored;
  if (index_type_ == GL_NONE) {
    for (const GLuint index : indices_) stored.push_back(grid[index]);
  } else {
    stored.assign(kBaseVertex, grid[0]);
    stored.insert(stored.end(), grid.begin(), grid.end());
  }
  fill_buffer(GL_ARRAY_BUFFER, stored);
  if (index_type_ == GL_UNSIGNED_BYTE)
    fill_buffer(GL_ELEMENT_ARRAY_BUFFER, std::vector<GLubyte>(indices_.begin(), indices_.end()));
  if (index_type_ == GL_UNSIGNED_SHORT)
    fill_buffer(GL_ELEMENT_ARRAY_BUFFER, std::vector<GLushort>(indices_.begin(), indices_.end()));
  if (index_type_ == GL_UNSIGNED_INT) fill_buffer(GL_ELEMENT_ARRAY_BUFFER, indices_);
}

GLenum RandomSheets::any_mode() {
  return random_.pick({GL_TRIANGLES, GL_TRIANGLES, GL_TRIANGLES, GL_TRIANGLE_STRIP, GL_TRIANGLE_FAN, GL_QUADS,
                       GL_QUAD_STRIP, GL_POLYGON, GL_LINES, GL_LINES, GL_LINE_STRIP, GL_LINE_LOOP, GL_POINTS,
                       GL_POINTS});
}

void RandomSheets::make(GLenum mode, bool is_opaque) {
  mode_ = mode;
  const std::vector<Vertex> grid = make_grid(is_opaque);
  index_type_ = random_.pick<GLenum>({GL_NONE, GL_UNSIGNED_INT, GL_UNSIGNED_SHORT,
                                      grid.size() < 255 ? GLenum{GL_UNSIGNED_BYTE} : GLenum{GL_UNSIGNED_INT}});
  restarts_ = index_type_ != GL_NONE && random_.one_in(4);
  restarts_ ? glEnable(GL_PRIMITIVE_RESTART_FIXED_INDEX) : glDisable(GL_PRIMITIVE_RESTART_FIXED_INDEX);
  make_indices();
  upload(grid);
}

const void* RandomSheets::index_at(size_t position) const { return offset_in_buffer(position * bytes_of(index_type_)); }

void RandomSheets::draw() {
  const auto count = static_cast<GLsizei>(indices_.size());
  const auto ranges = static_cast<GLsizei>(starts_.size());
  // As one range, a mode with a hub would have primitives as large as the sheet.
  const bool by_ranges = !restarts_ && (ranges > rows_ ? !random_.one_in(9) : random_.one_in(3));
  const GLsizei instances = random_.pick({1, 1, 1, 3});
  if (index_type_ == GL_NONE) {
    by_ranges ? glMultiDrawArrays(mode_, starts_.data(), counts_.data(), ranges)
              : glDrawArraysInstanced(mode_, 0, count, instances);
  } else if (by_ranges) {
    std::vector<const void*> firsts;
    std::vector<GLint> bases;
    for (const GLint start : starts_) {
      firsts.push_back(index_at(start));
      bases.push_back(random_.one_in(9) ? kBaseVertex - 1 : kBaseVertex);
    }
    glMultiDrawElementsBaseVertex(mode_, counts_.data(), index_type_, firsts.data(), ranges, bases.data());
  } else if (random_.one_in(3)) {
    glDrawRangeElementsBaseVertex(mode_, 0, (columns_ + 1) * (rows_ + 1) - 1, count, index_type_, nullptr, kBaseVertex);
  } else {
    glDrawElementsInstancedBaseVertex(mode_, count, index_type_, nullptr, instances, kBaseVertex);
  }
}

void RandomSheets::draw_from_a_list() {
  if (index_type_ != GL_NONE) return;
  glNewList(1, GL_COMPILE);
  for (size_t range = 0; range < starts_.size(); ++range) glDrawArrays(mode_, starts_[range], counts_[range]);
  glEndList();
  glCallList(1);
}

void RandomSheets::draw_until_packed() {
  constexpr GLsizei kVertices = 600'000;
  // Those past the end of the buffer are all at one place, and cover nothing.
  glDrawArrays(GL_TRIANGLES, static_cast<GLint>(indices_.size()) + (columns_ + 1) * (rows_ + 1) + kBaseVertex,
               kVertices);
  draw();
}

}  // namespace harness
