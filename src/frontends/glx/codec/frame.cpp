#include "frontends/glx/codec/frame.h"

#include <cstring>

namespace rasterpos::glx {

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
