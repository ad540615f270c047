// One vertex through the JIT-compiled vertex stage of llvmpipe's draw module, and its outputs read back.
//
// The compiled function is called directly, with clipping and the viewport left out. No primitive is assembled,
// so no later stage, query or transform feedback can see the vertex.
#pragma once

#include <array>
#include <span>

#include "kernels/position/vec4.h"
#include "module/gallium/mesa.h"
#include "support/allocation.h"
#include "support/stats.h"

struct draw_llvm_variant;
struct draw_vertex_shader;

namespace rasterpos {

// Null where the shader does not write the output. The values last until the next draw.
struct VertexOutputs {
  const float* position = nullptr;
  const float* color = nullptr;
  const float* secondary_color = nullptr;
  const float* fog = nullptr;
  std::array<const float*, MAX_TEXTURE_COORD_UNITS> texcoords{};
  const float* clip_vertex = nullptr;
  // Four to an output: the clip distances, and then the cull distances.
  std::array<const float*, 2> distances{};
  unsigned clip_distances = 0;
  unsigned cull_distances = 0;
};

struct VertexShader {
  draw_vertex_shader* shader = nullptr;
  GLbitfield inputs = 0;
  GLbitfield64 dual_slot_inputs = 0;
  // Then it finds the material in the generic attributes, and nothing but raster positions runs it.
  bool is_fixed_function = false;
};

class VertexDraw {
 public:
  VertexDraw(gl_context* ctx, Counters& counters) : ctx_(ctx), counters_(counters) {}

  // Chooses the shader for run(), and compiles it if need be. False if memory ran out.
  // Attributes are the current values. Textures, images and buffers are those bound in llvmpipe.
  [[nodiscard]] bool select(const VertexShader& shader);

  // Holds the shader's textures, images and buffers mapped, if it has any.
  class Resources {
   public:
    Resources(const VertexDraw& draw, bool needed);
    ~Resources();
    Resources(const Resources&) = delete;
    Resources& operator=(const Resources&) = delete;

   private:
    gl_context* ctx_;
  };

  const VertexOutputs& run(const Vec4& position, const gl_constant_value* constants, unsigned constant_count);

  // In place of select() and run(), for a shader without resources. Null wherever it needs compiling.
  const VertexOutputs* interpret(const VertexShader& shader, const Vec4& position,
                                 std::span<const gl_constant_value> constants);
  // A count that stays with the shader, and starts at 0.
  [[nodiscard]] static unsigned& early_runs_of(const VertexShader& shader);

 private:
  [[nodiscard]] draw_llvm_variant* find_variant(bool all_are_ours = false) const;
  [[nodiscard]] bool specialize(const VertexShader& shader);
  void make_key(const VertexShader& shader);
  void compile();
  [[nodiscard]] bool make_storage();
  void find_outputs(const draw_vertex_shader* shader);

  gl_context* ctx_;
  Counters& counters_;

  // Mesa owns both, and may free either between two calls. They are only trusted after select().
  draw_vertex_shader* shader_ = nullptr;
  draw_llvm_variant* variant_ = nullptr;

  VertexOutputs outputs_;
  struct Storage;
  Allocation<Storage> storage_;
};

}  // namespace rasterpos
