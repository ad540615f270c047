// The general path: binds in llvmpipe all the state that decides a raster fragment's colour and fate.
#pragma once

#include "module/gallium/mesa.h"

namespace rasterpos {

// What the call has for each pixel. The values are those of st_fp_variant_key::rasterpos, where 0 is for geometry.
enum class TexelKind : uint8_t { kNone = 1, kColorBytes, kColorFloats, kDepth };

class FragmentStage {
 public:
  explicit FragmentStage(gl_context* ctx) : ctx_(ctx) {}

  // False if memory ran out.
  [[nodiscard]] bool bind(TexelKind kind);

  // Whether the binding serves until forget(). If not, it serves for one call.
  [[nodiscard]] bool lasts() const { return shader_ != nullptr; }
  // Due when state changes, or the pipe is used for something else.
  void forget() { shader_ = nullptr; }

  void set_key(const st_fp_variant_key& key) { std::memcpy(&key_, &key, sizeof key); }

 private:
  void* variant_of(gl_program* program, TexelKind kind) const;

  gl_context* ctx_;
  // The variant that a triangle would get, which reflects all the state that Mesa lowers into shaders.
  st_fp_variant_key key_{};
  const void* shader_ = nullptr;
  TexelKind kind_ = TexelKind::kNone;
};

}  // namespace rasterpos
