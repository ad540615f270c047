#include "module/passes/texel_map.h"

#include <algorithm>
#include <ranges>

#include "support/allocation.h"
#include "support/forks.h"

namespace rasterpos::pass {
namespace {

constexpr int kValues = 256;
constexpr int kBlock = 4;
constexpr int kAlphaByte = 3;
// A pixel that was not stored keeps one of these in each of two rows, and no colour is both.
constexpr std::array<uint32_t, 2> kUntouched{0, ~0U};

using Colors = std::array<std::optional<uint32_t>, kValues>;

// The bytes of a texel that stay as they are, while the others go through all values.
struct FixedBytes {
  uint32_t mask = 0;
  uint32_t bits = 0;
};

// Shades a block at the box's corner again and again, from a texture whose rows and samples are all one row.
bool shade_each_value(const Facts& facts, const lp_fragment_shader_variant* variant, const Lookup& lookup,
                      const Placement& placement, const Rect& box, FixedBytes fixed, Colors& colors) {
  const Allocation<lp_jit_resources> resources(static_cast<lp_jit_resources*>(allocate(sizeof(lp_jit_resources))));
  const size_t row_bytes = facts.state().jit_resources.textures[lookup.texture].width * sizeof(uint32_t);
  const Allocation<uint32_t> row(static_cast<uint32_t*>(allocate(row_bytes)));
  if (!resources || !row) return false;
  std::memset(row.get(), 0, row_bytes);
  *resources = facts.state().jit_resources;
  lp_jit_texture& texture = resources->textures[lookup.texture];
  texture.base = row.get();
  std::ranges::fill(texture.row_stride, 0);
  std::ranges::fill(texture.mip_offsets, 0);

  const ForkDelay delay;
  const unsigned program_mode = util_fpstate_get();
  util_fpstate_set_denorms_to_zero(program_mode);
  for (int first = 0; first < kValues; first += kBlock) {
    alignas(64) std::array<std::array<uint32_t, kBlock>, kBlock> pixels{};
    pixels[1].fill(kUntouched[1]);
    for (int i = 0; i < kBlock; ++i)
      row.get()[box.x0 + placement.left + i] = ((first + i) * 0x01010101U & ~fixed.mask) | fixed.bits;
    auto* target = reinterpret_cast<uint8_t*>(pixels.data());
    unsigned stride = sizeof pixels[0];
    const lp_jit_block two_rows{0xff, 0, 0};
    lp_jit_thread_data thread{};
    const lp_rast_shader_inputs* inputs = facts.inputs();
    LP_RUN_FS(variant, RAST_EDGE_TEST, &two_rows, 1, &facts.state().jit_context, resources.get(), box.x0, box.y0,
              inputs->frontfacing, GET_A0(inputs), GET_DADX(inputs), GET_DADY(inputs), &target, nullptr, &two_rows, 1,
              &thread, &stride, 0, &stride, 0);
    for (int i = 0; i < kBlock; ++i) {
      if (pixels[0][i] != kUntouched[0] || pixels[1][i] != kUntouched[1]) colors[first + i] = pixels[0][i];
    }
  }
  util_fpstate_set(program_mode);
  return true;
}

// Gives the discarded values less alpha than any other has, if there is such.
bool mark_discarded(const Colors& colors, TexelMap& map) {
  auto& alphas = map.tables[kAlphaByte];
  map.least_alpha = 0xff;
  for (int value = 0; value < kValues; ++value) {
    if (colors[value]) map.least_alpha = std::min(map.least_alpha, alphas[value]);
  }
  for (int value = 0; value < kValues; ++value) {
    if (!colors[value]) alphas[value] = std::min(value, map.least_alpha - 1);
  }
  return map.least_alpha != 0;
}

void drop_needless_tables(TexelMap& map) {
  Swizzle swizzle = map.swizzle;
  for (size_t byte = 0; byte < map.tables.size(); ++byte) {
    const auto& table = map.tables[byte];
    if (std::ranges::count(table, table[0]) == kValues && (table[0] == 0 || table[0] == 0xff)) {
      swizzle.source[byte] = table[0] == 0 ? Swizzle::kZero : Swizzle::kOne;
    } else if (!std::ranges::equal(table, std::views::iota(0, kValues))) {
      map.needs_tables = true;
    }
  }
  if (!map.needs_tables) map.swizzle = swizzle;
}

}  // namespace

std::optional<TexelMap> map_texels(const Facts& facts, const lp_fragment_shader_variant* unblended,
                                   const Recolouring& recolouring, const Placement& placement, const Rect& box) {
  Colors colors;
  if (!shade_each_value(facts, unblended, recolouring.lookup, placement, box, {}, colors)) return std::nullopt;
  const auto* kept = std::ranges::find_if(colors, &Colors::value_type::has_value);
  if (kept == colors.end()) return std::nullopt;

  // A discarded fragment hides what the other bytes would have become.
  const bool discards = !std::ranges::all_of(colors, &Colors::value_type::has_value);
  const std::optional<uint8_t> fateful_byte = recolouring.bytes[3];
  Colors of_kept = colors;
  if (discards && fateful_byte) {
    const FixedBytes fixed{0xffU << 8 * *fateful_byte, static_cast<uint32_t>(kept - colors.data())
                                                           << 8 * *fateful_byte};
    if (!shade_each_value(facts, unblended, recolouring.lookup, placement, box, fixed, of_kept)) return std::nullopt;
  }

  TexelMap map;
  const uint8_t* places = util_format_description(unblended->key.cbuf_format[0])->swizzle;
  for (size_t channel = 0; channel < recolouring.bytes.size(); ++channel) {
    const size_t byte = channel == 3 ? kAlphaByte : places[channel];
    const Colors& results = recolouring.bytes[channel] == fateful_byte ? colors : of_kept;
    for (int value = 0; value < kValues; ++value)
      map.tables[byte][value] = results[value].value_or(value * 0x01010101U) >> 8 * byte & 0xff;
    map.swizzle.source[byte] = recolouring.bytes[channel].value_or(Swizzle::kZero);
  }
  if (discards && !mark_discarded(colors, map)) return std::nullopt;
  drop_needless_tables(map);
  return map;
}

}  // namespace rasterpos::pass
