// Finds out whether a fragment shader, with its present uniforms, only recolours the texel under each pixel.
#pragma once

#include <array>

#include "module/passes/value.h"

namespace rasterpos::pass {

// The one place in one texture that the shader reads. It may read each of the samples there.
struct Lookup {
  unsigned texture = 0;
  std::array<Coordinate, 2> coordinates{};
  bool is_normalized = false;
  // Then a coordinate must be the very centre of its texel.
  bool is_filtered = false;
  bool has_samples = false;
  bool operator==(const Lookup&) const = default;
};

// It holds where a texel's samples are equal.
struct Recolouring {
  Lookup lookup;
  // For red, green, blue and alpha, the byte of the texel that it depends on, if any. A fragment's fate depends on no
  // other than alpha's.
  std::array<std::optional<uint8_t>, 4> bytes{};
};

// The facts that a reading has used.
class Assumptions {
 public:
  // False if there is no room.
  [[nodiscard]] bool add(const Fact& fact, std::optional<uint32_t> value);
  [[nodiscard]] bool hold(const Facts& facts) const;

 private:
  std::array<std::pair<Fact, std::optional<uint32_t>>, 48> items_{};
  size_t count_ = 0;
};

// The answer, also if it is nothing, stays true for the variant as long as the assumptions hold.
std::optional<Recolouring> read_shader(const Facts& facts, Assumptions& assumptions);

}  // namespace rasterpos::pass
