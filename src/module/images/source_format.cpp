#include "module/images/source_format.h"

#include <algorithm>

#include "module/gallium/color_index.h"
#include "module/llvmpipe/target.h"

namespace rasterpos {
namespace {

static_assert(Swizzle::kZero == MESA_FORMAT_SWIZZLE_ZERO && Swizzle::kOne == MESA_FORMAT_SWIZZLE_ONE);
static_assert(Swizzle::kZero == PIPE_SWIZZLE_0 && Swizzle::kOne == PIPE_SWIZZLE_1);

Element element_of(int bytes, bool is_signed, bool is_float) {
  if (is_float) return bytes == 2 ? Element::kHalf : Element::kFloat;
  if (bytes == 1) return is_signed ? Element::kSigned8 : Element::kUnsigned8;
  if (bytes == 2) return is_signed ? Element::kSigned16 : Element::kUnsigned16;
  return is_signed ? Element::kSigned32 : Element::kUnsigned32;
}

PixelLayout of_array_format(mesa_array_format format) {
  const int bytes = _mesa_array_format_get_type_size(format);
  const int channels = _mesa_array_format_get_num_channels(format);
  PixelLayout layout{element_of(bytes, _mesa_array_format_is_signed(format), _mesa_array_format_is_float(format)),
                     channels,
                     {bytes * channels}};
  _mesa_array_format_get_swizzle(format, layout.swizzle.source.data());
  return layout;
}

PixelLayout of_single_value(GLenum type) { return of_array_format(_mesa_format_from_format_and_type(GL_RED, type)); }

PixelLayout of_pipe_format(pipe_format format) {
  const auto* description = util_format_description(format);
  const auto bytes = static_cast<int>(description->block.bits / 8);
  if (format == PIPE_FORMAT_R11G11B10_FLOAT) return {Element::kFloat11And10, 3, {bytes, {0, 1, 2, Swizzle::kOne}}};
  if (format == PIPE_FORMAT_R9G9B9E5_FLOAT) return {Element::kSharedExponent, 3, {bytes, {0, 1, 2, Swizzle::kOne}}};

  PixelLayout layout{Element::kFields, static_cast<int>(description->nr_channels), {bytes}};
  std::copy_n(description->swizzle, 4, layout.swizzle.source.begin());
  const util_format_channel_description& channel =
      description->channel[std::max(util_format_get_first_non_void_channel(format), 0)];
  const bool is_float = channel.type == UTIL_FORMAT_TYPE_FLOAT;
  const bool is_linear = description->colorspace == UTIL_FORMAT_COLORSPACE_RGB && (channel.normalized || is_float);
  if (is_linear && description->is_array && channel.size <= 32) {
    layout.element = element_of(channel.size / 8, channel.type == UTIL_FORMAT_TYPE_SIGNED, is_float);
  } else if (is_linear && description->is_bitmask && description->is_unorm) {
    for (int i = 0; i < layout.channels; ++i) {
      layout.fields[i] = {static_cast<uint8_t>(description->channel[i].shift),
                          static_cast<uint8_t>(description->channel[i].size)};
    }
  } else {
    layout = {Element::kOther, 4, {bytes}, {}, util_format_unpack_description(format)->unpack_rgba};
  }
  return layout;
}

}  // namespace

PixelLayout SourceFormat::colors() const {
  if (type != GL_NONE) {
    const uint32_t client = _mesa_format_from_format_and_type(format, type);
    return _mesa_format_is_mesa_array_format(client) ? of_array_format(client)
                                                     : of_pipe_format(static_cast<pipe_format>(client));
  }
  PixelLayout layout = of_pipe_format(stored);
  // A buffer without alpha may be stored with one.
  if (format == GL_RGB && !util_format_is_pure_integer(stored)) layout.swizzle.source[3] = Swizzle::kOne;
  return layout;
}

PixelLayout SourceFormat::depths() const {
  if (type != GL_NONE) return of_single_value(type);
  const DepthStencilLayout buffer = depth_stencil_layout(stored).value_or(DepthStencilLayout{});
  const Swizzle whole{buffer.pixel_bytes};
  switch (buffer.depth) {
    case DepthFormat::kUnorm16: return {Element::kUnsigned16, 1, whole};
    case DepthFormat::kUnorm24Low: return {Element::kFields, 1, whole, {Field{0, 24}}};
    case DepthFormat::kUnorm24High: return {Element::kFields, 1, whole, {Field{8, 24}}};
    case DepthFormat::kUnorm32: return {Element::kUnsigned32, 1, whole};
    default: return {Element::kFloat, buffer.pixel_bytes / 4, whole};
  }
}

PixelLayout SourceFormat::indices() const {
  if (type != GL_NONE) return of_single_value(type);
  if (format == GL_COLOR_INDEX) return {Element::kUnsigned8, 1, {4, {kIndexByte}}};
  const DepthStencilLayout buffer = depth_stencil_layout(stored).value_or(DepthStencilLayout{});
  return {Element::kUnsigned8, 1, {buffer.pixel_bytes, {static_cast<uint8_t>(buffer.stencil_byte)}}};
}

}  // namespace rasterpos
