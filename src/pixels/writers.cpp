// Highway compiles this file once for each instruction set.
#include "pixels/writers.h"

#include <cstring>

#if defined(__x86_64__) || defined(__i386__)
// Wider vectors than AVX2's gain nothing on rows of 8 pixels, or at memory speed.
#define HWY_DISABLED_TARGETS (~(HWY_AVX2 | HWY_SSE4 | HWY_EMU128 | HWY_SCALAR))
// Each set then needs only the one feature that it is named for.
#define HWY_DISABLE_PCLMUL_AES
#define HWY_DISABLE_BMI2_FMA
#define HWY_DISABLE_F16C
#else
#define HWY_COMPILE_ONLY_STATIC
#endif

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "pixels/writers.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "pixels/fragment_pipeline-inl.h"
#include "pixels/swizzle-inl.h"

HWY_BEFORE_NAMESPACE();
namespace rasterpos::HWY_NAMESPACE {
namespace {

// Eight lanes read from here test the bits of one byte, at any offset from it.
constexpr std::array<uint32_t, 24> kLaneBits{0, 0, 0, 0, 0, 0, 0, 0, 128, 64, 32, 16, 8, 4, 2, 1};

// Goes up the glyph once for each vector's width of each byte.
template <class D>
HWY_INLINE void write_glyph_columns(D d, const Tile& tile, const Fragments& fragments, uint32_t color,
                                    const GlyphBits& bits) {
  const FragmentPipeline<D> pipeline(fragments);
  if (pipeline.rejects_all()) return;
  const auto source = hn::Set(d, color);
  if (hn::AllFalse(d, pipeline.alpha_test(source))) return;

  const int lanes = static_cast<int>(hn::Lanes(d));
  const Rect area = intersect(fragments.area, tile.owned);
  const ptrdiff_t row_bytes = bits.row_bytes;
  for (int x = area.x0; x < area.x1;) {
    const int byte = (x - bits.first_x) >> 3;
    const int byte_x = bits.first_x + 8 * byte;
    const int end = std::min({x + lanes, byte_x + 8, area.x1});
    const int left = std::min(x, tile.owned.x1 - lanes);
    const auto wanted = hn::AndNot(hn::FirstN(d, x - left), hn::FirstN(d, end - left));
    const auto lane_bits = hn::IfThenElseZero(wanted, hn::LoadU(d, &kLaneBits[8 + left - byte_x]));

    const uint8_t* column = bits.rows + byte + (area.y0 - fragments.area.y0) * row_bytes;
    Cursor cursor(tile, fragments.ops, left, area.y0);
    for (int row = 0, rows = area.height(); row < rows; ++row) {
      const auto covered = hn::Ne(hn::And(hn::Set(d, column[row * row_bytes]), lane_bits), hn::Zero(d));
      pipeline.write(source, covered, cursor, row);
    }
    x = end;
  }
}

void write_glyph(const Tile& tile, const Fragments& fragments, uint32_t color, const GlyphBits& bits) {
  const hn::CappedTag<uint32_t, 8> d;
  if (tile.owned.width() >= static_cast<int>(hn::Lanes(d))) {
    write_glyph_columns(d, tile, fragments, color, bits);
  } else {
    write_glyph_columns(hn::CappedTag<uint32_t, 1>(), tile, fragments, color, bits);
  }
}

// Writes as many whole vectors as fit into each row of `area`, and leaves the rest in it.
template <class D>
HWY_INLINE void write_image_vectors(D d, const Tile& tile, const Fragments& fragments, Surface colors, Rect& area) {
  const int lanes = static_cast<int>(hn::Lanes(d));
  const int width = area.width() / lanes * lanes;
  if (width <= 0) return;
  const FragmentPipeline<D> pipeline(fragments);
  const Cursor cursor(tile, fragments.ops, area.x0, area.y0);
  const Surface source = colors.from(area.x0 - fragments.area.x0, area.y0 - fragments.area.y0, 4);
  const int rows = pipeline.rejects_all() ? 0 : area.height();
  for (int row = 0; row < rows; ++row) {
    for (int x = 0; x < width; x += lanes) {
      const auto color = hn::LoadU(d, reinterpret_cast<const uint32_t*>(source.at(x, row, 4)));
      pipeline.write(color, pipeline.alpha_test(color), cursor, row, x);
    }
  }
  area.x0 += width;
}

void write_image(const Tile& tile, const Fragments& fragments, Surface colors) {
  Rect area = intersect(fragments.area, tile.owned);
  if (area.empty()) return;
  write_image_vectors(hn::CappedTag<uint32_t, 8>(), tile, fragments, colors, area);
  write_image_vectors(hn::CappedTag<uint32_t, 4>(), tile, fragments, colors, area);
  write_image_vectors(hn::CappedTag<uint32_t, 1>(), tile, fragments, colors, area);
}

constexpr Writers kWriters{write_glyph, write_image, swizzle_rows};

}  // namespace
}  // namespace rasterpos::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rasterpos {

const Writers& writers_for([[maybe_unused]] InstructionSet set) {
#if HWY_TARGETS & HWY_AVX2
  if (set == InstructionSet::kAvx2) return N_AVX2::kWriters;
#endif
#if HWY_TARGETS & HWY_SSE4
  if (set == InstructionSet::kSse4) return N_SSE4::kWriters;
#endif
  return HWY_STATIC_DISPATCH(kWriters);
}

}  // namespace rasterpos
#endif
