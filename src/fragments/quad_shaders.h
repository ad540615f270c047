// The shaders of the quad path: a vertex shader that passes the raster state on, and the program's own fragment
// stage, lowered by Mesa to read the atlas.
#pragma once

#include <array>

#include "fragments/atlas.h"

namespace rasterpos {

// The attributes of a quad's vertex, each of four floats. Texture coordinates follow, for as many units as are read.
enum QuadAttribute : uint8_t { kQuadPosition, kQuadTexel, kQuadColor, kQuadSecondaryColor, kQuadFog, kQuadTexcoords };

struct QuadFragmentStage {
  gl_program* program = nullptr;  // a counted reference
  void* shader = nullptr;
  unsigned atlas_sampler = 0;
  unsigned texcoords = 0;
};

class QuadShaders {
 public:
  explicit QuadShaders(gl_context* ctx) : ctx_(ctx) {}
  ~QuadShaders();
  QuadShaders(const QuadShaders&) = delete;
  QuadShaders& operator=(const QuadShaders&) = delete;

  // Null if memory ran out.
  void* vertex_shader(unsigned texcoords);

  // Copied with its padding, as Mesa compares keys byte by byte.
  void set_fragment_key(const st_fp_variant_key& key) { std::memcpy(&fragment_key_, &key, sizeof key); }

  // For the state that is validated. Empty if memory ran out, or if the shader leaves no sampler for the atlas.
  std::optional<QuadFragmentStage> fragment_stage(TexelKind kind);

 private:
  gl_context* ctx_;
  st_fp_variant_key fragment_key_{};
  std::array<void*, MAX_TEXTURE_COORD_UNITS + 1> vertex_shaders_{};
};

}  // namespace rasterpos
