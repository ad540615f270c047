// The converter for a source format under the context's pixel transfer state (8.4.5), which is up to date.
#pragma once

#include <variant>

#include "kernels/pixels/converters.h"
#include "kernels/pixels/writers.h"
#include "module/images/source_format.h"

namespace rasterpos {

// The vector code for this processor.
struct VectorCode {
  const Writers& writers;
  const Kernels& kernels;
};

DepthConverter depth_converter(const gl_context* ctx, const Kernels& kernels, const SourceFormat& source,
                               DepthFormat format);
IndexConverter<uint32_t> stencil_converter(const gl_context* ctx, const Kernels& kernels, const SourceFormat& source);

// NV_copy_depth_to_color: the three bytes of a 24-bit depth, the highest first, and then the stencil index.
class DepthAsColorConverter final : public Converter {
 public:
  DepthAsColorConverter(const gl_context* ctx, const Kernels& kernels, const SourceFormat& source,
                        const ColorTransfer& transfer, std::optional<ColorOrder> order);
  void convert(const PixelRows& pixels, Surface texels) const override;

 private:
  int pixel_bytes_;
  DepthConverter depths_;
  IndexConverter<uint32_t> stencils_;
  ColorConverter colors_;
};

// Holds whichever converter a colour image needs.
class ColorSource {
 public:
  // To words in this order, with this fog. Without an order, to RGBA words if they lose nothing, and else to floats.
  ColorSource(const gl_context* ctx, const VectorCode& code, const SourceFormat& source,
              std::optional<ColorOrder> order, const std::optional<ScaleBias>& fog);

  [[nodiscard]] const Converter& converter() const { return *converter_; }

 private:
  // An index image in RGBA mode takes its colours from the maps, and in index mode stays one of indices.
  void use_palette(const gl_context* ctx, const Kernels& kernels, const PixelLayout& layout,
                   std::optional<ColorOrder> order, const std::optional<ScaleBias>& fog);

  std::variant<std::monostate, SwizzleConverter, ColorConverter, IndexConverter<uint32_t>, IndexConverter<Vec4>,
               DepthAsColorConverter>
      storage_;
  const Converter* converter_ = nullptr;
};

}  // namespace rasterpos
