#include "pixels/depth_stencil.h"

#include <array>
#include <cstring>

namespace rasterpos {

void store_depth_stencil(const PlacedImage& source, const Rect& area, Surface buffer, const DepthStencilLayout& layout,
                         bool write_depth, uint8_t stencil_mask) {
  constexpr int kWidth = 256;
  constexpr int kHeight = 16;
  std::array<std::array<DepthStencilTexel, kWidth>, kHeight> texels;
  for_each_piece(area, kWidth, kHeight, [&](const Rect& piece) {
    resample(source, piece, {reinterpret_cast<uint8_t*>(texels.data()), sizeof texels[0]});
    for (int y = piece.y0; y < piece.y1; ++y) {
      for (int x = piece.x0; x < piece.x1; ++x) {
        const DepthStencilTexel& texel = texels[y - piece.y0][x - piece.x0];
        uint8_t* pixel = buffer.at(x, y, layout.pixel_bytes);
        if (write_depth) {
          // Every format with both depth and stencil starts with a 32-bit word.
          uint32_t word = 0;
          std::memcpy(&word, pixel, sizeof word);
          word = (word & ~depth_bits(layout.depth)) | encode_depth(texel.depth, layout.depth);
          std::memcpy(pixel, &word, sizeof word);
        }
        uint8_t& stencil = pixel[layout.stencil_byte];
        stencil = (stencil & ~stencil_mask) | (texel.stencil & stencil_mask);
      }
    }
    return true;
  });
}

}  // namespace rasterpos
