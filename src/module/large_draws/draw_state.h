// What a large draw takes from llvmpipe's state, in the kernels' terms. A copy in the scene serves the threads.
#pragma once

#include "kernels/meshes/kernels.h"
#include "module/large_draws/packed_shader.h"

namespace rasterpos::mesh {

struct DrawState {
  [[nodiscard]] std::span<const Input> inputs() const { return {input_array.data(), input_count}; }
  [[nodiscard]] bool is_packed() const { return packing != Packing::kNone; }
  // Whether a tile can settle the depths of both draws before it shades either.
  [[nodiscard]] bool shares_a_pass_with(const DrawState& other) const {
    return packing == other.packing && depth.rules == other.depth.rules;
  }
  bool operator==(const DrawState&) const = default;

  const lp_rast_state* fragment_state = nullptr;
  Rules rules;
  DepthTest depth{};
  Packing packing = Packing::kNone;
  // Its fragment shader takes more time than the code around it.
  bool has_long_shader = false;
  bool reads_facing = false;
  // For packed pixels: whether a fragment can be discarded, and whether it must be opaque.
  bool may_discard = false;
  bool blends = false;
  uint8_t input_count = 0;
  std::array<Input, kMostInputs> input_array{};
};

// For the draw that the draw module has prepared, but for the scene's fragment state. False if it needs a stage, or has
// a state, that only the long way knows.
[[nodiscard]] bool read_draw_state(Llvmpipe* lp, size_t primitives, DrawState& state);

}  // namespace rasterpos::mesh
