// How the pixels of glDrawPixels and glCopyPixels are stored, from Mesa's format tables (8.4.4).
#pragma once

#include "kernels/pixels/pixel_layout.h"
#include "module/gallium/mesa.h"

namespace rasterpos {

struct SourceFormat {
  // What the pixels mean: a format of glDrawPixels, or GL_DEPTH_STENCIL_TO_RGBA_NV or its BGRA twin.
  GLenum format = GL_NONE;
  // How they are stored: either as a type of glDrawPixels, or in a framebuffer's format.
  GLenum type = GL_NONE;
  pipe_format stored = PIPE_FORMAT_NONE;

  static SourceFormat of_client(GLenum format, GLenum type) {
    if (type == GL_UNSIGNED_INT_24_8) return {format, GL_NONE, PIPE_FORMAT_S8_UINT_Z24_UNORM};
    if (type == GL_FLOAT_32_UNSIGNED_INT_24_8_REV) return {format, GL_NONE, PIPE_FORMAT_Z32_FLOAT_S8X24_UINT};
    return {format, type == GL_BITMAP ? GL_UNSIGNED_BYTE : type};
  }

  // Each is for a format that has such values.
  [[nodiscard]] PixelLayout colors() const;
  [[nodiscard]] PixelLayout depths() const;
  // Colour or stencil indices.
  [[nodiscard]] PixelLayout indices() const;
};

}  // namespace rasterpos
