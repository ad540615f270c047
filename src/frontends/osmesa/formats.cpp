#include "frontends/osmesa/formats.h"

#include <GL/osmesa.h>

#include <algorithm>
#include <array>
#include <cstring>

namespace rasterpos::osmesa {
namespace {

template <int Bytes>
constexpr Layout same(pipe_format drawn) {
  return {drawn, Bytes, [](uint8_t* to, const uint8_t* from, int pixels) {
            std::memcpy(to, from, static_cast<size_t>(pixels) * Bytes);
          }};
}

// The caller gets the listed channels, in that order, of pixels that have four.
template <class Channel, int... Channels>
constexpr Layout picked(pipe_format drawn) {
  constexpr int kBytes = sizeof(Channel);
  return {drawn, kBytes * sizeof...(Channels), [](uint8_t* to, const uint8_t* from, int pixels) {
            for (; pixels > 0; --pixels, from += ptrdiff_t{4} * kBytes) {
              ((std::memcpy(to, from + ptrdiff_t{Channels} * kBytes, kBytes), to += kBytes), ...);
            }
          }};
}

// llvmpipe and the direct writers are fast only on pixels of four bytes.
constexpr Layout three_of_four_bytes(pipe_format drawn) {
  return {drawn, 3, [](uint8_t* to, const uint8_t* from, int pixels) {
            // Each pixel overwrites the spare byte of the one before.
            for (; pixels > 1; --pixels, from += 4, to += 3) std::memcpy(to, from, 4);
            std::memcpy(to, from, 3);
          }};
}

struct Entry {
  unsigned format;
  unsigned type;
  Layout layout;
};

constexpr std::array kEntries{
    Entry{OSMESA_RGBA, GL_UNSIGNED_BYTE, same<4>(PIPE_FORMAT_R8G8B8A8_UNORM)},
    Entry{OSMESA_BGRA, GL_UNSIGNED_BYTE, same<4>(PIPE_FORMAT_B8G8R8A8_UNORM)},
    Entry{OSMESA_ARGB, GL_UNSIGNED_BYTE, same<4>(PIPE_FORMAT_A8R8G8B8_UNORM)},
    Entry{OSMESA_RGB, GL_UNSIGNED_BYTE, three_of_four_bytes(PIPE_FORMAT_R8G8B8X8_UNORM)},
    Entry{OSMESA_BGR, GL_UNSIGNED_BYTE, three_of_four_bytes(PIPE_FORMAT_B8G8R8X8_UNORM)},
    Entry{OSMESA_COLOR_INDEX, GL_UNSIGNED_BYTE, picked<uint8_t, 0>(PIPE_FORMAT_R8G8B8X8_UNORM)},
    Entry{OSMESA_RGB_565, GL_UNSIGNED_SHORT_5_6_5, same<2>(PIPE_FORMAT_B5G6R5_UNORM)},

    Entry{OSMESA_RGBA, GL_UNSIGNED_SHORT, same<8>(PIPE_FORMAT_R16G16B16A16_UNORM)},
    Entry{OSMESA_BGRA, GL_UNSIGNED_SHORT, picked<uint16_t, 2, 1, 0, 3>(PIPE_FORMAT_R16G16B16A16_UNORM)},
    Entry{OSMESA_ARGB, GL_UNSIGNED_SHORT, picked<uint16_t, 3, 0, 1, 2>(PIPE_FORMAT_R16G16B16A16_UNORM)},
    Entry{OSMESA_RGB, GL_UNSIGNED_SHORT, picked<uint16_t, 0, 1, 2>(PIPE_FORMAT_R16G16B16X16_UNORM)},
    Entry{OSMESA_BGR, GL_UNSIGNED_SHORT, picked<uint16_t, 2, 1, 0>(PIPE_FORMAT_R16G16B16X16_UNORM)},

    Entry{OSMESA_RGBA, GL_FLOAT, same<16>(PIPE_FORMAT_R32G32B32A32_FLOAT)},
    Entry{OSMESA_BGRA, GL_FLOAT, picked<float, 2, 1, 0, 3>(PIPE_FORMAT_R32G32B32A32_FLOAT)},
    Entry{OSMESA_ARGB, GL_FLOAT, picked<float, 3, 0, 1, 2>(PIPE_FORMAT_R32G32B32A32_FLOAT)},
    Entry{OSMESA_RGB, GL_FLOAT, picked<float, 0, 1, 2>(PIPE_FORMAT_R32G32B32X32_FLOAT)},
    Entry{OSMESA_BGR, GL_FLOAT, picked<float, 2, 1, 0>(PIPE_FORMAT_R32G32B32X32_FLOAT)},
};

}  // namespace

bool is_format(unsigned format) { return std::ranges::count(kEntries, format, &Entry::format) != 0; }

std::optional<Layout> find_layout(unsigned format, unsigned type) {
  for (const Entry& entry : kEntries) {
    if (entry.format == format && entry.type == type) return entry.layout;
  }
  return std::nullopt;
}

pipe_format depth_stencil_format(int depth_bits, int stencil_bits) {
  if (stencil_bits > 0) return depth_bits > 0 ? PIPE_FORMAT_Z24_UNORM_S8_UINT : PIPE_FORMAT_S8_UINT;
  if (depth_bits >= 24) return PIPE_FORMAT_Z24X8_UNORM;
  return depth_bits > 0 ? PIPE_FORMAT_Z16_UNORM : PIPE_FORMAT_NONE;
}

int bytes_per_depth(pipe_format format) {
  if (format == PIPE_FORMAT_NONE || format == PIPE_FORMAT_S8_UINT) return 0;
  return format == PIPE_FORMAT_Z16_UNORM ? 2 : 4;
}

}  // namespace rasterpos::osmesa
