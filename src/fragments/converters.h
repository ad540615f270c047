// Source pixels of any format to texels, by Mesa's format conversion and pixel transfer (8.4.4 and 8.4.5).
#pragma once

#include <optional>

#include "gallium/mesa.h"
#include "pixels/depth_stencil.h"
#include "pixels/writers.h"

namespace rasterpos {

struct SourceFormat {
  // What the pixels mean: a format of glDrawPixels, or GL_DEPTH_STENCIL_TO_RGBA_NV or its BGRA twin.
  GLenum format = GL_NONE;
  // How they are stored: either as a type of glDrawPixels, or in a framebuffer's format.
  GLenum type = GL_NONE;
  pipe_format stored = PIPE_FORMAT_NONE;

  static SourceFormat of_client(GLenum format, GLenum type) {
    // Mesa's span functions lose the lowest bit of these depths. Its format tables do not.
    if (type == GL_UNSIGNED_INT_24_8) return {format, GL_NONE, PIPE_FORMAT_S8_UINT_Z24_UNORM};
    if (type == GL_FLOAT_32_UNSIGNED_INT_24_8_REV) return {format, GL_NONE, PIPE_FORMAT_Z32_FLOAT_S8X24_UINT};
    return {format, type == GL_BITMAP ? GL_UNSIGNED_BYTE : type};
  }
};

// If the colours are bytes that need no more than reordering, scale and bias. Pixel transfer is up to date.
std::optional<Swizzle> find_swizzle(const gl_context* ctx, const SourceFormat& source, ColorOrder order);

inline std::optional<ScaleBias> find_scale_bias(const gl_context* ctx) {
  if ((ctx->_ImageTransferState & IMAGE_SCALE_BIAS_BIT) == 0) return std::nullopt;
  const gl_pixel_attrib& pixel = ctx->Pixel;
  return ScaleBias{{pixel.RedScale, pixel.GreenScale, pixel.BlueScale, pixel.AlphaScale},
                   {pixel.RedBias, pixel.GreenBias, pixel.BlueBias, pixel.AlphaBias}};
}

// Converts a short run of pixels at a time, through buffers on the stack.
class RunConverter : public Converter {
 public:
  RunConverter(gl_context* ctx, const SourceFormat& source, int pixel_bytes, int texel_bytes)
      : Converter(texel_bytes), ctx_(ctx), source_(source), pixel_bytes_(std::max(pixel_bytes, 1)) {}
  void convert(const PixelRows& pixels, Surface texels) const final;

 protected:
  ~RunConverter() = default;
  static constexpr int kRun = 256;
  virtual void convert_run(const uint8_t* pixels, int count, uint8_t* texels) const = 0;
  void read_depths(const uint8_t* pixels, int count, float* depths) const;
  void read_stencils(const uint8_t* pixels, int count, uint8_t* stencils) const;

  gl_context* ctx_;
  SourceFormat source_;

 private:
  int pixel_bytes_;
};

// To colour words in the given order, or without one to four floats.
class ColorConverter final : public RunConverter {
 public:
  ColorConverter(gl_context* ctx, const SourceFormat& source, int pixel_bytes, std::optional<ColorOrder> order);

 private:
  void convert_run(const uint8_t* pixels, int count, uint8_t* texels) const override;
  void read_colors(const uint8_t* pixels, int count, float (*colors)[4]) const;
  void read_depth_stencil_as_colors(const uint8_t* pixels, int count, float (*colors)[4]) const;

  std::optional<ColorOrder> order_;
  GLbitfield transfer_;
};

// To floats.
class DepthConverter final : public RunConverter {
 public:
  DepthConverter(gl_context* ctx, const SourceFormat& source, int pixel_bytes)
      : RunConverter(ctx, source, pixel_bytes, sizeof(float)) {}

 private:
  void convert_run(const uint8_t* pixels, int count, uint8_t* texels) const override;
};

// To DepthStencilTexels.
class StencilConverter final : public RunConverter {
 public:
  StencilConverter(gl_context* ctx, const SourceFormat& source, int pixel_bytes)
      : RunConverter(ctx, source, pixel_bytes, sizeof(DepthStencilTexel)) {}

 private:
  void convert_run(const uint8_t* pixels, int count, uint8_t* texels) const override;
};

}  // namespace rasterpos
