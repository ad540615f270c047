// Colour-index mode: the calls and shaders that take the place of those of RGBA mode.
#pragma once

#include "module/gallium/color_index.h"

namespace rasterpos {

// Antialiasing puts a fragment's coverage into these bits of its index.
inline constexpr int kCoverageBits = 0x0f;

// For a new context. False if it has no module, or memory has run out.
[[nodiscard]] bool enter_index_mode(gl_context* ctx);

// These take the place of Mesa's.
void GLAPIENTRY read_index_pixels(GLint x, GLint y, GLsizei width, GLsizei height, GLenum format, GLenum type,
                                  void* pixels);
void put_coverage_into_index(nir_shader* shader);

}  // namespace rasterpos
