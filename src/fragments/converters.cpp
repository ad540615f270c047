#include "fragments/converters.h"

#include "support/allocation.h"

extern "C" {
#include "main/blend.h"
#include "main/format_utils.h"
#include "main/pack.h"
#include "main/pixeltransfer.h"
}

namespace rasterpos {
namespace {

bool is_depth_to_color(GLenum format) {
  return format == GL_DEPTH_STENCIL_TO_RGBA_NV || format == GL_DEPTH_STENCIL_TO_BGRA_NV;
}

}  // namespace

std::optional<Swizzle> find_swizzle(const gl_context* ctx, const SourceFormat& source, ColorOrder order) {
  if ((ctx->_ImageTransferState & IMAGE_MAP_COLOR_BIT) != 0 || source.format == GL_COLOR_INDEX ||
      is_depth_to_color(source.format) || util_format_is_srgb(source.stored)) {
    return std::nullopt;
  }
  uint32_t format =
      source.type != GL_NONE ? _mesa_format_from_format_and_type(source.format, source.type) : uint32_t{source.stored};
  if (!_mesa_format_is_mesa_array_format(format))
    format = _mesa_format_to_array_format(static_cast<mesa_format>(format));
  if (format == 0 || _mesa_array_format_get_datatype(format) != MESA_ARRAY_FORMAT_TYPE_UBYTE ||
      !_mesa_array_format_is_normalized(format)) {
    return std::nullopt;
  }

  static_assert(Swizzle::kZero == MESA_FORMAT_SWIZZLE_ZERO && Swizzle::kOne == MESA_FORMAT_SWIZZLE_ONE);
  Swizzle swizzle{.pixel_bytes = _mesa_array_format_get_num_channels(format)};
  _mesa_array_format_get_swizzle(format, swizzle.source.data());
  if (source.format == GL_RGB) swizzle.source[3] = Swizzle::kOne;
  if (order == ColorOrder::kBgra) std::swap(swizzle.source[0], swizzle.source[2]);
  return swizzle;
}

void RunConverter::convert(const PixelRows& pixels, Surface texels) const {
  for_each_piece({0, 0, pixels.width, pixels.height}, kRun, 1, [&](const Rect& run) {
    convert_run(pixels.origin + run.y0 * pixels.stride + ptrdiff_t{run.x0} * pixel_bytes_, run.width(),
                texels.at(run.x0, run.y0, texel_bytes()));
    return true;
  });
}

void RunConverter::read_depths(const uint8_t* pixels, int count, float* depths) const {
  const void* values = pixels;
  GLenum type = source_.type;
  if (type == GL_NONE) {
    util_format_unpack_z_float(source_.stored, depths, pixels, count);
    values = depths;
    type = GL_FLOAT;
  }
  _mesa_unpack_depth_span(ctx_, count, GL_FLOAT, depths, 1, type, values, &ctx_->DefaultPacking);
}

void RunConverter::read_stencils(const uint8_t* pixels, int count, uint8_t* stencils) const {
  if (source_.type == GL_NONE) {
    util_format_unpack_s_8uint(source_.stored, stencils, pixels, count);
    _mesa_apply_stencil_transfer_ops(ctx_, count, stencils);
  } else {
    _mesa_unpack_stencil_span(ctx_, count, GL_UNSIGNED_BYTE, stencils, source_.type, pixels, &ctx_->DefaultPacking,
                              ctx_->_ImageTransferState);
  }
}

ColorConverter::ColorConverter(gl_context* ctx, const SourceFormat& source, int pixel_bytes,
                               std::optional<ColorOrder> order)
    : RunConverter(ctx, source, pixel_bytes, order ? sizeof(uint32_t) : sizeof(Vec4)),
      order_(order),
      transfer_(source.format == GL_COLOR_INDEX ? 0 : ctx->_ImageTransferState) {
  if (!order && _mesa_get_clamp_fragment_color(ctx, ctx->DrawBuffer)) transfer_ |= IMAGE_CLAMP_BIT;
  if (util_format_is_pure_integer(source.stored)) transfer_ = 0;
}

void ColorConverter::convert_run(const uint8_t* pixels, int count, uint8_t* texels) const {
  float buffer[kRun][4];
  auto* colors = order_ ? buffer : reinterpret_cast<float(*)[4]>(texels);
  read_colors(pixels, count, colors);
  _mesa_apply_rgba_transfer_ops(ctx_, transfer_, count, colors);
  if (!order_) return;
  for (int i = 0; i < count; ++i, texels += sizeof(uint32_t)) {
    const uint32_t word = encode_color(colors[i], *order_);
    std::memcpy(texels, &word, sizeof word);
  }
}

void ColorConverter::read_colors(const uint8_t* pixels, int count, float (*colors)[4]) const {
  if (is_depth_to_color(source_.format)) {
    read_depth_stencil_as_colors(pixels, count, colors);
  } else if (source_.format == GL_COLOR_INDEX) {
    // Mesa raises GL_OUT_OF_MEMORY itself.
    const Allocation<float> mapped(_mesa_unpack_color_index_to_rgba_float(
        ctx_, 2, pixels, GL_COLOR_INDEX, source_.type, count, 1, 1, &ctx_->DefaultPacking, ctx_->_ImageTransferState));
    for (int i = 0; i < count; ++i) store(mapped ? load(mapped.get() + ptrdiff_t{4} * i) : Vec4{}, colors[i]);
  } else if (source_.type != GL_NONE) {
    _mesa_format_convert(colors, RGBA32_FLOAT, 0, const_cast<uint8_t*>(pixels),
                         _mesa_format_from_format_and_type(source_.format, source_.type), 0, count, 1, nullptr);
  } else {
    util_format_unpack_rgba(source_.stored, colors, pixels, count);
    // A buffer without alpha may be stored with one.
    if (source_.format == GL_RGB && !util_format_is_pure_integer(source_.stored)) {
      for (int i = 0; i < count; ++i) colors[i][3] = 1;
    }
  }
}

// NV_copy_depth_to_color: the three bytes of a 24-bit depth, the highest first, and then the stencil.
void ColorConverter::read_depth_stencil_as_colors(const uint8_t* pixels, int count, float (*colors)[4]) const {
  std::array<float, kRun> depths;
  std::array<uint8_t, kRun> stencils{};
  read_depths(pixels, count, depths.data());
  read_stencils(pixels, count, stencils.data());
  for (int i = 0; i < count; ++i) {
    const uint32_t word = encode_depth(depths[i], DepthFormat::kUnorm24High) | stencils[i];
    for (int channel = 0; channel < 4; ++channel) colors[i][channel] = ubyte_to_float(word >> (24 - 8 * channel));
    if (source_.format == GL_DEPTH_STENCIL_TO_BGRA_NV) std::swap(colors[i][0], colors[i][2]);
  }
}

void DepthConverter::convert_run(const uint8_t* pixels, int count, uint8_t* texels) const {
  read_depths(pixels, count, reinterpret_cast<float*>(texels));
}

void StencilConverter::convert_run(const uint8_t* pixels, int count, uint8_t* texels) const {
  std::array<float, kRun> depths{};
  std::array<uint8_t, kRun> stencils{};
  if (source_.format == GL_DEPTH_STENCIL) read_depths(pixels, count, depths.data());
  read_stencils(pixels, count, stencils.data());
  auto* out = reinterpret_cast<DepthStencilTexel*>(texels);
  for (int i = 0; i < count; ++i) out[i] = {depths[i], stencils[i]};
}

}  // namespace rasterpos
