// The keys of the fragment variants that we derive from one of llvmpipe's.
#pragma once

#include "module/llvmpipe/internals.h"
#include "support/allocation.h"

namespace rasterpos {

// The format with alpha that has the same colour bytes, if the channels have 8 bits.
inline pipe_format with_alpha(pipe_format format) {
  switch (format) {
    case PIPE_FORMAT_B8G8R8A8_UNORM:
    case PIPE_FORMAT_B8G8R8X8_UNORM: return PIPE_FORMAT_B8G8R8A8_UNORM;
    case PIPE_FORMAT_R8G8B8A8_UNORM:
    case PIPE_FORMAT_R8G8B8X8_UNORM: return PIPE_FORMAT_R8G8B8A8_UNORM;
    default: return PIPE_FORMAT_NONE;
  }
}

// Null if memory ran out.
inline Allocation<lp_fragment_shader_variant_key> copy_of_key(const lp_fragment_shader_variant* variant) {
  using Key = lp_fragment_shader_variant_key;
  const size_t bytes = variant->shader->variant_key_size;
  Allocation<Key> key(static_cast<Key*>(allocate(bytes)));
  if (key) std::memcpy(key.get(), &variant->key, bytes);
  return key;
}

// Of the variant that shades as this one does, tests alpha, and only stores its colours.
inline Allocation<lp_fragment_shader_variant_key> storing_key(const lp_fragment_shader_variant* variant) {
  auto key = copy_of_key(variant);
  if (!key) return key;
  std::memset(&key->depth, 0, sizeof key->depth);
  key->depth_clamp = key->multisample = key->no_ms_sample_mask_out = false;
  key->zsbuf_format = PIPE_FORMAT_NONE;
  key->zsbuf_nr_samples = 0;
  key->cbuf_nr_samples[0] = key->coverage_samples = 1;
  if (with_alpha(key->cbuf_format[0]) != PIPE_FORMAT_NONE) {
    key->cbuf_format[0] = with_alpha(key->cbuf_format[0]);
    key->blend.rt[0].blend_enable = false;
    key->blend.rt[0].colormask = PIPE_MASK_RGBA;
  }
  return key;
}

}  // namespace rasterpos
