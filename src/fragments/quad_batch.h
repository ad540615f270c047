// The general path: pixel-aligned quads through the Gallium pipe, with the program's own fragment state.
//
// A batch waits as immediate-mode vertices do: Mesa flushes it before any state changes. So it is drawn with the
// state of its calls, and only the raster state, which does change between them, is stored with each quad.
#pragma once

#include "fragments/quad_draw.h"
#include "fragments/target.h"
#include "support/allocation.h"
#include "support/stats.h"

namespace rasterpos {

class QuadBatch {
 public:
  QuadBatch(gl_context* ctx, Counters& counters) : ctx_(ctx), counters_(counters), shaders_(ctx) {}

  // False if memory ran out.
  [[nodiscard]] bool add(TexelKind kind, const PlacedImage& image, const Target& target, unsigned samples);

  void flush() {
    if (fragment_.program) draw_and_close();
  }

  QuadShaders& shaders() { return shaders_; }

 private:
  static constexpr unsigned kMostAttributes = kQuadTexcoords + MAX_TEXTURE_COORD_UNITS;

  struct Storage {
    std::array<Vec4, size_t{kMostQuads} * 4 * kMostAttributes> attributes;
    std::array<unsigned, kMostQuads> samples;
  };

  [[nodiscard]] bool open(TexelKind kind);
  [[nodiscard]] bool add_piece(TexelKind kind, const PlacedImage& image, const Target& target, const Rect& piece,
                               unsigned samples);
  void append(const Target& target, const Rect& piece, const Rect& texels, unsigned samples);
  void wait_for_llvmpipe();
  void draw_and_close();

  [[nodiscard]] Atlas& atlas(TexelKind kind) { return atlases_[static_cast<size_t>(kind)]; }

  gl_context* ctx_;
  Counters& counters_;
  QuadShaders shaders_;
  std::array<Atlas, static_cast<size_t>(TexelKind::kEnd)> atlases_;
  Allocation<Storage> storage_;
  // An estimate of what our quads take in llvmpipe's scenes.
  size_t scene_bytes_ = 0;

  // The open batch, if there is a program.
  QuadFragmentStage fragment_;
  TexelKind kind_ = TexelKind::kCoverage;
  unsigned quads_ = 0;
  bool can_wait_ = true;
};

}  // namespace rasterpos
