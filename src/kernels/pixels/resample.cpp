#include "kernels/pixels/resample.h"

#include <array>
#include <cstring>
#include <span>

namespace rasterpos {
namespace {

constexpr int kStripWidth = 1024;
constexpr int kLargestPixel = 32;

template <int kBytes>
void gather_fixed(const uint8_t* row, std::span<const int> columns, uint8_t* out) {
#pragma GCC unroll 8
  for (const int column : columns) {
    std::memcpy(out, row + ptrdiff_t{column} * kBytes, kBytes);
    out += kBytes;
  }
}

void gather(const Image& image, const uint8_t* row, std::span<const int> columns, uint8_t* out) {
  const ptrdiff_t bytes = image.pixel_bytes;
  switch (bytes) {
    case 0:
      for (size_t i = 0; i < columns.size(); ++i) out[i] = image.bit(row, columns[i]) ? 1 : 0;
      break;
    case 1: gather_fixed<1>(row, columns, out); break;
    case 2: gather_fixed<2>(row, columns, out); break;
    case 3: gather_fixed<3>(row, columns, out); break;
    case 4: gather_fixed<4>(row, columns, out); break;
    case 6: gather_fixed<6>(row, columns, out); break;
    case 8: gather_fixed<8>(row, columns, out); break;
    case 12: gather_fixed<12>(row, columns, out); break;
    case 16: gather_fixed<16>(row, columns, out); break;
    default:
      for (size_t i = 0; i < columns.size(); ++i) std::memcpy(out + i * bytes, row + columns[i] * bytes, bytes);
  }
}

// Calls fill(source row, texels) once for each run of window rows that show the same source row.
template <class Fill>
void for_each_row(const PlacedImage& source, const Rect& area, Surface out, Fill fill) {
  const size_t length = static_cast<size_t>(area.width()) * source.converter.texel_bytes();
  int previous = -1;
  for (int y = area.y0; y < area.y1; ++y) {
    const Surface texels = out.from(0, y - area.y0, 0);
    const int row = source.placement.y.source(y);
    if (row == previous) {
      std::memcpy(texels.origin, texels.origin - out.stride, length);
    } else {
      fill(source.image.row(row), texels);
    }
    previous = row;
  }
}

void resample_strip(const PlacedImage& source, const Rect& strip, Surface out) {
  std::array<int, kStripWidth> table;
  alignas(kLargestPixel) std::array<uint8_t, size_t{kStripWidth} * kLargestPixel> gathered;
  const std::span columns(table.data(), strip.width());
  // A whole zoom repeats itself, which saves a division for each pixel.
  const double zoom = source.placement.x.zoom;
  const int period = zoom >= 1 && zoom < kStripWidth && zoom == std::floor(zoom) ? static_cast<int>(zoom) : kStripWidth;
  for (int i = 0; i < strip.width(); ++i) {
    columns[i] = i < period ? source.placement.x.source(strip.x0 + i)
                            : std::min(columns[i - period] + 1, source.placement.x.count - 1);
  }
  for_each_row(source, strip, out, [&](const uint8_t* row, Surface texels) {
    gather(source.image, row, columns, gathered.data());
    source.converter.convert({gathered.data(), 0, strip.width(), 1, source.image.swapped_element}, texels);
  });
}

}  // namespace

void resample(const PlacedImage& source, const Rect& area, Surface out) {
  const auto& [image, placement, converter] = source;
  if (placement.x.zoom != 1 || image.pixel_bytes == 0) {
    for_each_piece(area, kStripWidth, area.height(), [&](const Rect& strip) {
      resample_strip(source, strip, out.from(strip.x0 - area.x0, 0, source.converter.texel_bytes()));
      return true;
    });
    return;
  }

  const ptrdiff_t skipped = ptrdiff_t{placement.x.source(area.x0)} * image.pixel_bytes;
  if (std::fabs(placement.y.zoom) == 1) {
    const int first_row = placement.y.source(area.y0);
    const ptrdiff_t stride = placement.y.zoom < 0 ? -image.stride : image.stride;
    converter.convert({image.row(first_row) + skipped, stride, area.width(), area.height(), image.swapped_element},
                      out);
    return;
  }
  for_each_row(source, area, out, [&](const uint8_t* row, Surface texels) {
    source.converter.convert({row + skipped, 0, area.width(), 1, source.image.swapped_element}, texels);
  });
}

}  // namespace rasterpos
