#include "frontends/glx/cells/indices.h"

#include <algorithm>
#include <cassert>
#include <unordered_map>

namespace rasterpos::glx {
namespace {

// Calls visit(the image's indices, the frame's, count) for each row that both have. The frame's are 4 bytes apart.
template <class Image, class Visit>
void for_each_common_row(Image& image, const Frame& frame, Visit visit) {
  const Rect both = intersect(image.area, frame.whole());
  const int red = fields_of(frame.format)[0].shift / 8;
  for (int y = both.y0; y < both.y1 && !both.empty(); ++y)
    visit(&image.indices[image.place_of(both.x0, y)], frame.at(both.x0, y) + red, both.width());
}

}  // namespace

void IndexImage::read_from(const Frame& frame) {
  for_each_common_row(*this, frame, [](uint8_t* own, const uint8_t* reds, ptrdiff_t count) {
    for (ptrdiff_t x = 0; x < count; ++x) own[x] = reds[4 * x];
  });
}

void IndexImage::write_to(const Frame& frame) const {
  for_each_common_row(*this, frame, [](const uint8_t* own, uint8_t* reds, ptrdiff_t count) {
    for (ptrdiff_t x = 0; x < count; ++x) reds[4 * x] = own[x];
  });
}

IndexSet IndexImage::used() const {
  std::array<bool, 256> seen{};
  for (const uint8_t index : indices) seen[index] = true;
  IndexSet set;
  for (size_t index = 0; index < seen.size(); ++index) set[index] = seen[index];
  return set;
}

std::vector<uint8_t> IndexImage::encoded(const IndexPixels& pixels, const ImageFormat& format) const {
  if (area.empty()) return {};
  const size_t stride = format.row_bytes(area.width());
  std::vector<uint8_t> bytes(stride * area.height());
  const uint8_t* index = indices.data();
  for (size_t row = 0; row < bytes.size(); row += stride) {
    for (ptrdiff_t x = 0; x < area.width(); ++x)
      format.write_pixel(pixels[*index++], &bytes[row + x * format.pixel_bytes]);
  }
  return bytes;
}

IndexSet differences(const IndexPixels& a, const IndexPixels& b) {
  IndexSet changed;
  for (size_t index = 0; index < a.size(); ++index) changed[index] = a[index] != b[index];
  return changed;
}

void recognize(std::span<const uint32_t> seen, const IndexPixels& pixels, const IndexSet& likely, IndexImage& guesses) {
  assert(seen.size() == guesses.indices.size());
  std::unordered_map<uint32_t, uint8_t> index_of;
  for (const bool is_likely : {true, false}) {
    for (size_t index = 0; index < pixels.size(); ++index) {
      if (likely[index] == is_likely) index_of.try_emplace(pixels[index], index);
    }
  }
  for (size_t i = 0; i < seen.size(); ++i) {
    uint8_t& guess = guesses.indices[i];
    if (pixels[guess] == seen[i]) continue;
    if (const auto found = index_of.find(seen[i]); found != index_of.end()) guess = found->second;
  }
}

uint32_t unused_pixel(const IndexPixels& pixels) {
  uint32_t pixel = 1;
  while (std::ranges::count(pixels, pixel) != 0) ++pixel;
  return pixel;
}

Pen pen_in_colors(Pen of_indices, uint8_t planes, uint8_t under, const IndexPixels& pixels) {
  // The function's four bits are its truth table.
  const auto stroke = [&](uint8_t old) -> uint8_t {
    const auto row = [&](int bit, uint32_t source, uint32_t target) {
      return (of_indices.function & bit) != 0 ? source & target : 0;
    };
    const uint32_t source = of_indices.pixel;
    const uint32_t result = row(GXand, source, old) | row(GXandReverse, source, ~old) |
                            row(GXandInverted, ~source, old) | row(GXnor, ~source, ~old);
    return (result & planes) | (old & ~planes);
  };
  const bool only_flips_planes = (stroke(0) ^ stroke(0xff)) == 0xff;
  if (only_flips_planes) return {GXxor, pixels[stroke(under)] ^ pixels[under]};
  return {GXcopy, pixels[stroke(under)]};
}

}  // namespace rasterpos::glx
