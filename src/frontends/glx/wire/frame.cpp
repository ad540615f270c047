#include "frontends/glx/wire/frame.h"

#include <cstring>

namespace rasterpos::glx {
namespace {

// All the fields of a word at once. Their two lowest bits are summed apart, so that no sum reaches the next field.
template <class Word>
void average(const uint8_t* first, ptrdiff_t plane, int count, uint32_t lowest_bits, Word* __restrict result) {
  const uint32_t low = 3 * lowest_bits;
  for (int x = 0; x < count; ++x) {
    uint32_t quarters = 0;
    uint32_t remainders = 2 * lowest_bits;
    for (int sample = 0; sample < 4; ++sample) {
      const uint32_t word = reinterpret_cast<const Word*>(first + sample * plane)[x];
      quarters += (word & ~low) >> 2;
      remainders += word & low;
    }
    result[x] = static_cast<Word>(quarters + (remainders >> 2 & low));
  }
}

}  // namespace

void Frame::resolve(int x, int y, int count, uint8_t* result) const {
  if (format == ColorFormat::kBgr565)
    return average(at(x, y), plane, count, 0x821, reinterpret_cast<uint16_t*>(result));
  const uint32_t lowest_bits = fields_of(format)[0].bits == 10 ? 0x40100401 : 0x01010101;
  average(at(x, y), plane, count, lowest_bits, reinterpret_cast<uint32_t*>(result));
}

void Frame::copy_from(const Frame& source, const Rect& area) const {
  const auto bytes = static_cast<size_t>(area.width()) * bytes_of(format);
  for (int sample = 0; sample < samples; ++sample) {
    for (int y = area.y0; y < area.y1; ++y) std::memcpy(at(area.x0, y, sample), source.at(area.x0, y, sample), bytes);
  }
}

void Frame::spread_first_sample() const {
  for (int sample = 1; sample < samples; ++sample) std::memcpy(at(0, 0, sample), at(0, 0), height * pixels.stride);
}

}  // namespace rasterpos::glx
