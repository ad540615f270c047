// What a fragment shader can read that is the same for all the pixels of a triangle.
#pragma once

#include <optional>

#include "module/llvmpipe/internals.h"

namespace rasterpos::pass {

// A value that is linear in the pixel's x and y.
struct Plane {
  double at_origin = 0;
  double per_x = 0;
  double per_y = 0;

  [[nodiscard]] double at(int x, int y) const { return at_origin + per_x * x + per_y * y; }
};

// One channel of one of the shader's inputs.
struct Input {
  uint16_t slot = 0;
  uint16_t channel = 0;
  bool operator==(const Input&) const = default;
};

struct Fact {
  enum class Kind : uint8_t { kUniform, kInput, kTextureSize, kAlphaReference };
  Kind kind = Kind::kAlphaReference;
  // Of a buffer, an input or a texture, and then of a word, a channel or an axis in it.
  uint32_t index = 0;
  uint32_t part = 0;
  bool operator==(const Fact&) const = default;
};

// The triangle has one w, so perspective bends nothing.
class Facts {
 public:
  Facts(const lp_setup_context* setup, const lp_rast_shader_inputs* inputs) : setup_(setup), inputs_(inputs) {}

  [[nodiscard]] const lp_rast_state& state() const { return setup_->fs.current; }
  [[nodiscard]] const lp_fragment_shader_variant& variant() const { return *state().variant; }
  [[nodiscard]] const lp_rast_shader_inputs* inputs() const { return inputs_; }

  // Its bits. Nothing for an input that varies.
  [[nodiscard]] std::optional<uint32_t> value_of(const Fact& fact) const;
  // Nothing for an input that is not interpolated.
  [[nodiscard]] std::optional<Plane> plane_of(Input input) const;

  [[nodiscard]] const lp_sampler_static_state& unit(unsigned index) const {
    return lp_fs_variant_key_samplers(&variant().key)[index];
  }
  // The level that is read where there are no mipmaps.
  [[nodiscard]] unsigned first_level(unsigned texture) const;

 private:
  [[nodiscard]] lp_interp interpolation_of(Input input) const;

  const lp_setup_context* setup_;
  const lp_rast_shader_inputs* inputs_;
};

}  // namespace rasterpos::pass
