#include "frontends/glx/codec/pixel_codec.h"

#include <algorithm>
#include <bit>
#include <cstring>
#include <numeric>

namespace rasterpos::glx {
namespace {

constexpr std::array<std::array<uint8_t, 4>, 4> kThresholds{
    {{0, 8, 2, 10}, {12, 4, 14, 6}, {3, 11, 1, 9}, {15, 7, 13, 5}}};

uint32_t largest(Field field) { return (1U << field.bits) - 1; }
uint32_t value_in(uint32_t word, Field field) { return word >> field.shift & largest(field); }
uint32_t rescale(uint32_t value, uint32_t from, uint32_t to) { return (uint64_t{value} * to + from / 2) / from; }

Field field_of(uint32_t mask) {
  if (mask == 0) return {};
  return {static_cast<uint8_t>(std::countr_zero(mask)), static_cast<uint8_t>(std::popcount(mask))};
}

ColorFields fields_in(const XVisual& visual) {
  ColorFields fields{};
  const auto& masks = visual.masks;
  if (visual.has_masks()) std::ranges::transform(masks, fields.begin(), field_of);
  if (visual.depth == 32) fields[3] = field_of(~(masks[0] | masks[1] | masks[2]));
  return fields;
}

}  // namespace

IndexPixels pixels_of(const Palette& palette, const XVisual& visual) {
  const ColorFields to = fields_in(visual);
  IndexPixels pixels{};
  std::ranges::transform(palette, pixels.begin(), [&](const Rgb& color) {
    uint32_t pixel = largest(to[3]) << to[3].shift;
    for (int i = 0; i < 3; ++i) pixel |= uint32_t{color[i]} >> (16 - to[i].bits) << to[i].shift;
    return pixel;
  });
  return pixels;
}

const IndexPixels& bare_indices() {
  static constexpr IndexPixels kIndices = [] {
    IndexPixels indices{};
    std::iota(indices.begin(), indices.end(), 0);
    return indices;
  }();
  return kIndices;
}

PixelCodec::PixelCodec(ColorFormat buffer, const ImageFormat& image)
    : buffer_(buffer), fields_(fields_of(buffer)), image_(image), image_fields_(fields_in(image.visual)) {
  for (int i = 0; i < 4; ++i) tables_[i].resize(largest(fields_[i]) + 1);
}

PixelCodec PixelCodec::for_colors(ColorFormat buffer, const ImageFormat& image, const ColorCube& cube) {
  PixelCodec codec(buffer, image);
  codec.cube_ = cube;
  bool is_same = image.pixel_bytes == bytes_of(buffer) && !image.high_byte_first;
  for (int i = 0; i < 4; ++i) {
    const Field from = codec.fields_[i];
    const Field to = codec.image_fields_[i];
    is_same = is_same && ((from.shift == to.shift && from.bits == to.bits) || (i == 3 && to.bits == 0));
    const uint32_t highest_level = image.visual.has_masks() ? largest(to) : kCubeLevels - 1;
    for (uint32_t value = 0; uint32_t& entry : codec.tables_[i]) {
      if (from.bits == 0) {
        entry = largest(to) << to.shift;
      } else if (image.pixel_bytes == 1) {
        entry = rescale(value++, largest(from), 16 * highest_level);
      } else {
        entry = rescale(value++, largest(from), largest(to)) << to.shift;
      }
    }
  }
  if (is_same) codec.method_ = Method::kCopy;
  if (image.pixel_bytes == 1) codec.method_ = Method::kDither;
  return codec;
}

PixelCodec PixelCodec::for_indices(const ImageFormat& image) {
  PixelCodec codec = for_palette(image, bare_indices());
  codec.image_fields_ = {{{0, 8}}};
  return codec;
}

PixelCodec PixelCodec::for_palette(const ImageFormat& image, const IndexPixels& pixels) {
  PixelCodec codec(ColorFormat::kBgrx8, image);
  codec.tables_[0].assign(pixels.begin(), pixels.end());
  return codec;
}

template <class Word, class Encode>
void PixelCodec::encode_each(const uint8_t* pixels, int count, uint8_t* result, Encode encode_one) const {
  const auto each = [&]<int kBytes>() {
    const bool swaps = image_.high_byte_first;
    for (ptrdiff_t x = 0; x < count; ++x) {
      uint32_t pixel = encode_one(reinterpret_cast<const Word*>(pixels)[x], x);
      if (swaps) pixel = __builtin_bswap32(pixel) >> (32 - 8 * kBytes);
      std::memcpy(result + x * kBytes, &pixel, kBytes);
    }
  };
  switch (image_.pixel_bytes) {
    case 1: return each.template operator()<1>();
    case 2: return each.template operator()<2>();
    case 3: return each.template operator()<3>();
    default: return each.template operator()<4>();
  }
}

void PixelCodec::encode(const uint8_t* pixels, int x, int y, int count, uint8_t* result) const {
  if (method_ == Method::kCopy) {
    std::memcpy(result, pixels, static_cast<size_t>(count) * image_.pixel_bytes);
    return;
  }
  const std::array tables{tables_[0].data(), tables_[1].data(), tables_[2].data(), tables_[3].data()};
  const auto entry = [tables, fields = fields_](uint32_t word, int i) { return tables[i][value_in(word, fields[i])]; };
  const auto sum = [&](uint32_t word, ptrdiff_t /*offset*/) {
    return entry(word, 0) | entry(word, 1) | entry(word, 2) | entry(word, 3);
  };
  const auto dither = [&](uint32_t word, ptrdiff_t offset) -> uint32_t {
    const auto level = [&](int i) { return (entry(word, i) + kThresholds[y & 3][(x + offset) & 3]) / 16; };
    if (!image_.visual.has_masks()) return cube_[(level(0) * kCubeLevels + level(1)) * kCubeLevels + level(2)];
    return level(0) << image_fields_[0].shift | level(1) << image_fields_[1].shift | level(2) << image_fields_[2].shift;
  };
  const auto with = [&](auto encode_one) {
    bytes_of(buffer_) == 2 ? encode_each<uint16_t>(pixels, count, result, encode_one)
                           : encode_each<uint32_t>(pixels, count, result, encode_one);
  };
  method_ == Method::kDither ? with(dither) : with(sum);
}

uint32_t PixelCodec::decode_one(uint32_t pixel) const {
  const bool uses_cube = method_ == Method::kDither && !image_.visual.has_masks();
  auto place = static_cast<uint32_t>(uses_cube ? (std::ranges::find(cube_, pixel) - cube_.begin()) % cube_.size() : 0);
  uint32_t word = largest(fields_[3]) << fields_[3].shift;
  for (int i = 2; i >= 0; --i, place /= kCubeLevels) {
    const Field from = image_fields_[i];
    if (uses_cube) word |= rescale(place % kCubeLevels, kCubeLevels - 1, largest(fields_[i])) << fields_[i].shift;
    if (from.bits != 0) word |= rescale(value_in(pixel, from), largest(from), largest(fields_[i])) << fields_[i].shift;
  }
  if (const Field alpha = image_fields_[3]; alpha.bits != 0)
    word ^= rescale(value_in(~pixel, alpha), largest(alpha), largest(fields_[3])) << fields_[3].shift;
  return word;
}

void PixelCodec::decode(const uint8_t* encoded, int count, uint8_t* pixels, Origin origin) const {
  const ptrdiff_t size = image_.pixel_bytes;
  const ptrdiff_t word_size = bytes_of(buffer_);
  if (method_ == Method::kCopy && (origin == Origin::kOurs || fields_[3].bits == image_fields_[3].bits)) {
    std::memcpy(pixels, encoded, count * size);
    return;
  }
  for (ptrdiff_t x = 0; x < count; ++x) {
    const uint32_t word = decode_one(image_.pixel_at(encoded + x * size));
    std::memcpy(pixels + x * word_size, &word, word_size);
  }
}

}  // namespace rasterpos::glx
