// The primitives of a large draw, and the state that decides which samples they cover and with what values.
// Rows are counted in memory's order throughout this folder.
#pragma once

#include <span>

#include "kernels/pixels/rect.h"
#include "kernels/primitives/line_batch.h"

namespace rasterpos::mesh {

inline constexpr int kTileBits = 6;
inline constexpr int kTileSize = 1 << kTileBits;
inline constexpr int kTilePixels = kTileSize * kTileSize;

inline constexpr int kSamples = 4;
// From the pixel's corner, in subpixels.
inline constexpr std::array<std::array<int, 2>, kSamples> kSamplePositions{
    {{96, 32}, {224, 96}, {32, 160}, {160, 224}}};

// No vector has more lanes. Kernels read whole vectors of primitives, so a list has this many after its end.
inline constexpr size_t kMostLanes = 8;

enum class Shape : uint8_t { kPoint = 1, kLine, kTriangle };

constexpr size_t vertices_of(Shape shape) { return static_cast<size_t>(shape); }

// Where a shaded vertex is, in bytes. A primitive is its vertices, and the first has this bit if it faces back.
using VertexRef = uint32_t;
inline constexpr VertexRef kFacesBack = 1;

struct TriangleRules {
  bool keeps_ccw = true;
  bool keeps_cw = true;
  bool ccw_is_front = true;
  // The polygon offset's unit follows the depth, as in a float buffer.
  bool scales_units = false;
  float offset_units = 0;
  float offset_factor = 0;
  float offset_clamp = 0;
  bool operator==(const TriangleRules&) const = default;
};

struct PointRules {
  float size = 1;
  // Where a vertex has its own size, or 0.
  uint16_t size_offset = 0;
  // The size is whole, and the square is moved onto the pixels.
  bool snaps_to_pixels = true;
  // The sprite's second coordinate falls from row to row.
  bool flips_sprite = false;
  bool operator==(const PointRules&) const = default;
};

struct Rules {
  Shape shape = Shape::kTriangle;
  bool multisample = false;
  bool bottom_edge = false;
  bool first_provokes = false;
  bool scissored = false;
  // Where a vertex has its window position, in bytes.
  uint16_t position_offset = 0;
  // Where a pixel's centre is, in the window and in gl_FragCoord.
  float centre = 0;
  float fragment_centre = 0;
  // The pixels that may be drawn.
  Rect region;
  TriangleRules triangles{};
  LineRules lines{};
  PointRules points{};

  // What is taken from a position to put the first sample's grid at whole numbers.
  [[nodiscard]] float grid_offset() const { return multisample ? 0 : centre; }
  bool operator==(const Rules&) const = default;
};

enum class Interpolation : uint8_t { kUnused, kFlat, kLinear, kPerspective, kPosition };

// An input of the fragment shader.
struct Input {
  Interpolation interpolation = Interpolation::kUnused;
  // A bit for each that is read.
  uint8_t channels : 4 = 0;
  // A point's own coordinates take the place of the vertex's value.
  bool is_sprite : 1 = false;
  // Where a vertex has the value, for each face.
  uint16_t front_offset = 0;
  uint16_t back_offset = 0;
  bool operator==(const Input&) const = default;
};

inline constexpr size_t kMostInputs = 32;

struct Primitives {
  const Rules& rules;
  const uint8_t* vertices;
  const VertexRef* refs;
  size_t count;
};

}  // namespace rasterpos::mesh
