#include "model/reference.h"

#include <cstring>
#include <optional>

namespace model {
namespace {

int bits_per_pixel(const Call& call) { return call.is_bitmap ? 1 : 8 * call.swizzle.pixel_bytes; }

// Equations 8.1 and 8.2.
size_t bit_address(const Call& call, int column, int row) {
  const Unpack& unpack = call.unpack;
  const size_t row_bits =
      static_cast<size_t>(unpack.row_length > 0 ? unpack.row_length : call.width) * bits_per_pixel(call);
  const size_t unit = size_t{8} * unpack.alignment;
  return (row_bits + unit - 1) / unit * unit * (unpack.skip_rows + row) +
         static_cast<size_t>(unpack.skip_pixels + column) * bits_per_pixel(call);
}

// Tries each source pixel's interval, where the code under test divides.
std::optional<int> source_at(int pixel, double origin, double zoom, int count) {
  if (!std::isfinite(origin) || !std::isfinite(zoom)) return std::nullopt;
  for (int n = 0; n < count; ++n) {
    const auto [low, high] = std::minmax({origin + zoom * n, origin + zoom * (n + 1)});
    if (low <= pixel + 0.5 && pixel + 0.5 < high) return n;
  }
  return std::nullopt;
}

std::optional<uint32_t> color_of(const Call& call, int column, int row) {
  const size_t bit = bit_address(call, column, row);
  if (call.is_bitmap) {
    const size_t shift = call.unpack.lsb_first ? bit % 8 : 7 - bit % 8;
    return (call.data[bit / 8] >> shift & 1) != 0 ? std::optional(call.color) : std::nullopt;
  }
  uint32_t color = 0;
  for (int i = 0; i < 4; ++i) {
    size_t source = call.swizzle.source[i];
    uint32_t byte = source == Swizzle::kOne ? 255 : 0;
    if (call.unpack.swap_bytes && source < Swizzle::kZero) source = call.swizzle.pixel_bytes - 1 - source;
    if (source < Swizzle::kZero) byte = call.data[bit / 8 + source];
    if (call.transfer) {
      const float value = static_cast<float>(byte) * (1.0F / 255) * call.transfer->scale[i] + call.transfer->bias[i];
      byte = std::isnan(value) ? 0 : std::lrint(std::clamp(value, 0.0F, 1.0F) * 255);
    }
    color |= byte << 8 * i;
  }
  return color;
}

bool passes(Compare test, uint32_t incoming, uint32_t other) {
  const std::array<bool, 8> outcomes{false,
                                     (incoming < other),
                                     incoming == other,
                                     incoming <= other,
                                     (incoming > other),
                                     incoming != other,
                                     incoming >= other,
                                     true};
  return outcomes[static_cast<size_t>(test)];
}

// As llvmpipe does, this rounds each product by itself, and takes 257 / 65536 for 1 / 255.
uint32_t blend(const FragmentOps& ops, uint32_t source, uint32_t stored) {
  const double alpha = source >> ops.alpha_shift & 0xff;
  const auto term = [&](uint32_t value, BlendFactor factor) {
    const double weight = std::array{0.0, 255.0, alpha, 255 - alpha}[static_cast<size_t>(factor)];
    return std::lround((value & 0xff) * weight * 257 / 65536);
  };
  uint32_t result = 0;
  for (const int shift : {0, 8, 16, 24}) {
    const long sum = term(source >> shift, shift == ops.alpha_shift ? ops.source_alpha : ops.source_color) +
                     term(stored >> shift, shift == ops.alpha_shift ? ops.destination_alpha : ops.destination_color);
    result |= static_cast<uint32_t>(std::min(sum, 255L)) << shift;
  }
  return result;
}

uint32_t logic_op(uint8_t table, uint32_t source, uint32_t stored) {
  uint32_t result = 0;
  for (int bit = 0; bit < 32; ++bit) result |= (table >> (2 * (source >> bit & 1) + (stored >> bit & 1)) & 1U) << bit;
  return result;
}

// The high bits of each of a word's low three bytes, and where they lie in a 16-bit pixel.
constexpr std::array<std::pair<int, int>, 3> kRgb565Channels{{{5, 0}, {6, 5}, {5, 11}}};

uint32_t load_color(const Tile& tile, bool rgb565, int x, int y) {
  uint32_t stored = 0;
  std::memcpy(&stored, tile.color.at(x, y, rgb565 ? 2 : 4), rgb565 ? 2 : 4);
  if (!rgb565) return stored;
  uint32_t word = 0;
  for (int i = 0; i < 3; ++i) {
    const auto [bits, first] = kRgb565Channels[i];
    for (int bit = 0; bit < 8; ++bit) word |= (stored >> (first + bits - 1 - bit % bits) & 1) << (8 * i + 7 - bit);
  }
  return word;
}

void store_color(const Tile& tile, bool rgb565, int x, int y, uint32_t word) {
  uint32_t stored = rgb565 ? 0 : word;
  for (int i = 0; rgb565 && i < 3; ++i) {
    const auto [bits, first] = kRgb565Channels[i];
    stored |= (word >> 8 * i & 0xff) >> (8 - bits) << first;
  }
  std::memcpy(tile.color.at(x, y, rgb565 ? 2 : 4), &stored, rgb565 ? 2 : 4);
}

void write_fragment(const Tile& tile, const Call& call, int x, int y, uint32_t color) {
  const FragmentOps& ops = call.ops;
  if (!passes(ops.alpha_test, color >> ops.alpha_shift & 0xff, ops.alpha_reference)) return;
  if (ops.depth_format != DepthFormat::kNone) {
    const int size = depth_bytes(ops.depth_format);
    const uint32_t bits = depth_bits(ops.depth_format);
    uint32_t word = 0;
    std::memcpy(&word, tile.depth.at(x, y, size), size);
    const uint32_t magnitude = ops.depth_format == DepthFormat::kFloat32 ? word & 0x7fffffff : word & bits;
    if (!passes(ops.depth_test, call.depth, magnitude)) return;
    word = (word & ~bits) | call.depth;
    if (ops.depth_write) std::memcpy(tile.depth.at(x, y, size), &word, size);
  }
  const uint32_t stored = load_color(tile, ops.rgb565, x, y);
  if (ops.combine == Combine::kBlend || ops.combine == Combine::kOver) color = blend(ops, color, stored);
  if (ops.combine == Combine::kLogicOp) color = logic_op(ops.logic_op, color, stored);
  store_color(tile, ops.rgb565, x, y, (stored & ~ops.color_mask) | (color & ops.color_mask));
}

}  // namespace

Tile Canvas::tile() {
  return {upright(color.data(), ptrdiff_t{rgb565 ? 2 : 4} * width, height, top_row_first),
          upright(depth.data(), ptrdiff_t{depth_bytes(depth_format)} * width, height, top_row_first),
          {0, 0, width, height}};
}

size_t bytes_needed(const Call& call) { return (bit_address(call, call.width, call.height - 1) + 7) / 8; }

void draw_by_reference(Canvas& canvas, const Call& call) {
  const Tile tile = canvas.tile();
  const double left = call.is_bitmap ? std::floor(call.x + 1e-4) : call.x;
  const double bottom = call.is_bitmap ? std::floor(call.y + 1e-4) : call.y;
  const double zoom_x = call.is_bitmap ? call.bitmap_scale : double{call.zoom_x};
  const double zoom_y = call.is_bitmap ? call.bitmap_scale : double{call.zoom_y};
  for (int x = call.scissor.x0; x < call.scissor.x1; ++x) {
    const auto column = source_at(x, left, zoom_x, call.width);
    for (int y = call.scissor.y0; column && y < call.scissor.y1; ++y) {
      const auto row = source_at(y, bottom, zoom_y, call.height);
      if (const auto color = row ? color_of(call, *column, *row) : std::nullopt)
        write_fragment(tile, call, x, y, *color);
    }
  }
}

}  // namespace model
