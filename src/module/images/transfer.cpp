#include "module/images/transfer.h"

#include "module/gallium/color_index.h"

extern "C" {
#include "main/blend.h"
}

namespace rasterpos {
namespace {

static_assert(MAX_PIXEL_MAP_TABLE <= 256, "an index's low byte must be all that a map needs");

IndexArithmetic index_arithmetic(const gl_context* ctx) { return {ctx->Pixel.IndexShift, ctx->Pixel.IndexOffset}; }

ScaleBias scale_bias(const gl_pixel_attrib& pixel) {
  return {{pixel.RedScale, pixel.GreenScale, pixel.BlueScale, pixel.AlphaScale},
          {pixel.RedBias, pixel.GreenBias, pixel.BlueBias, pixel.AlphaBias}};
}

ColorTransfer color_transfer(const gl_context* ctx, bool to_words, const std::optional<ScaleBias>& fog) {
  const gl_pixelmaps& maps = ctx->PixelMaps;
  const std::array channel_maps{&maps.RtoR, &maps.GtoG, &maps.BtoB, &maps.AtoA};
  const ScaleBias linear = scale_bias(ctx->Pixel);
  ColorTransfer transfer;
  for (int i = 0; i < 4; ++i) {
    transfer[i].linear = {linear.scale[i], linear.bias[i]};
    if (ctx->Pixel.MapColorFlag) transfer[i].map = {channel_maps[i]->Map, static_cast<size_t>(channel_maps[i]->Size)};
    transfer[i].clamp = to_words || _mesa_get_clamp_fragment_color(ctx, ctx->DrawBuffer);
    if (fog) transfer[i].fog = {fog->scale[i], fog->bias[i]};
  }
  return transfer;
}

Swizzle swizzle_to(ColorOrder order, Swizzle swizzle) { return {swizzle.pixel_bytes, order.arrange(swizzle.source)}; }

PixelLayout depth_word_as_colors(GLenum format) {
  if (format == GL_DEPTH_STENCIL_TO_RGBA_NV) return {.swizzle = {4, {3, 2, 1, 0}}};
  return {.swizzle = {4, {1, 2, 3, 0}}};
}

}  // namespace

DepthConverter depth_converter(const gl_context* ctx, const Kernels& kernels, const SourceFormat& source,
                               DepthFormat format) {
  return {kernels, source.depths(), {ctx->Pixel.DepthScale, ctx->Pixel.DepthBias}, format};
}

IndexConverter<uint32_t> stencil_converter(const gl_context* ctx, const Kernels& kernels, const SourceFormat& source) {
  return {kernels, source.indices(), index_arithmetic(ctx), [&](unsigned index) -> uint32_t {
            return ctx->Pixel.MapStencilFlag ? std::lrint(look_up(ctx->PixelMaps.StoS, index)) & 0xff : index;
          }};
}

DepthAsColorConverter::DepthAsColorConverter(const gl_context* ctx, const Kernels& kernels, const SourceFormat& source,
                                             const ColorTransfer& transfer, std::optional<ColorOrder> order)
    : Converter(order ? sizeof(uint32_t) : sizeof(Vec4)),
      pixel_bytes_(static_cast<int>(util_format_get_blocksize(source.stored))),
      depths_(depth_converter(ctx, kernels, source, DepthFormat::kUnorm24High)),
      stencils_(stencil_converter(ctx, kernels, source)),
      colors_(kernels, depth_word_as_colors(source.format), transfer, order) {}

void DepthAsColorConverter::convert(const PixelRows& pixels, Surface texels) const {
  for_each_piece({0, 0, pixels.width, pixels.height}, kRun, 1, [&](const Rect& run) {
    std::array<uint32_t, kRun> words{};
    std::array<uint32_t, kRun> stencils{};
    auto* bytes = reinterpret_cast<uint8_t*>(words.data());
    const PixelRows row{pixels.origin + run.y0 * pixels.stride + ptrdiff_t{run.x0} * pixel_bytes_, 0, run.width(), 1};
    depths_.convert(row, {bytes});
    stencils_.convert(row, {reinterpret_cast<uint8_t*>(stencils.data())});
    for (int x = 0; x < run.width(); ++x) words[x] |= stencils[x];
    colors_.convert({bytes, 0, run.width(), 1}, texels.from(run.x0, run.y0, texel_bytes()));
    return true;
  });
}

ColorSource::ColorSource(const gl_context* ctx, const VectorCode& code, const SourceFormat& source,
                         std::optional<ColorOrder> order, const std::optional<ScaleBias>& fog) {
  if (source.format == GL_COLOR_INDEX) {
    use_palette(ctx, code.kernels, source.indices(), order, fog);
    return;
  }
  if (source.format == GL_DEPTH_STENCIL_TO_RGBA_NV || source.format == GL_DEPTH_STENCIL_TO_BGRA_NV) {
    converter_ = &storage_.emplace<DepthAsColorConverter>(ctx, code.kernels, source,
                                                          color_transfer(ctx, order.has_value(), fog), order);
    return;
  }

  const PixelLayout layout = source.colors();
  const GLbitfield steps = ctx->_ImageTransferState & (IMAGE_SCALE_BIAS_BIT | IMAGE_MAP_COLOR_BIT);
  // The code for bytes has one scale and bias, which serves for either.
  const bool only_scales = steps == IMAGE_SCALE_BIAS_BIT && order && !fog;
  if (layout.element == Element::kUnsigned8 && (steps == 0 || only_scales)) {
    const ColorOrder words = order.value_or(kRgba);
    std::optional<ScaleBias> linear = only_scales ? scale_bias(ctx->Pixel) : fog;
    if (linear) linear = linear->in(words);
    converter_ = &storage_.emplace<SwizzleConverter>(code.writers, swizzle_to(words, layout.swizzle), linear);
    return;
  }
  const bool is_integer = util_format_is_pure_integer(source.stored);
  converter_ = &storage_.emplace<ColorConverter>(
      code.kernels, layout, is_integer ? ColorTransfer{} : color_transfer(ctx, order.has_value(), fog), order);
}

void ColorSource::use_palette(const gl_context* ctx, const Kernels& kernels, const PixelLayout& layout,
                              std::optional<ColorOrder> order, const std::optional<ScaleBias>& fog) {
  const gl_pixelmaps& maps = ctx->PixelMaps;
  const auto color_of = [&](unsigned index) {
    if (!ctx->IndexMode) return color_of_index(maps, index);
    return Vec4{ctx->Pixel.MapColorFlag ? look_up(maps.ItoI, index) : static_cast<float>(index), 0, 0, 1};
  };
  if (!order) {
    converter_ = &storage_.emplace<IndexConverter<Vec4>>(kernels, layout, index_arithmetic(ctx), color_of);
    return;
  }
  converter_ = &storage_.emplace<IndexConverter<uint32_t>>(kernels, layout, index_arithmetic(ctx), [&](unsigned index) {
    if (ctx->IndexMode) return pack_channels(stored_index(color_of(index)[0]), 0, 0, 0xff, *order);
    return encode_color((fog ? fog->applied_to(color_of(index)) : color_of(index)).data(), *order);
  });
}

}  // namespace rasterpos
