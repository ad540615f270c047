// Memory for an X image, zeroed, that the server shares with us.
#pragma once

#include "frontends/glx/present/connection.h"

namespace rasterpos::glx {

// Made and destroyed under the connection's lock.
class ImageMemory {
 public:
  ImageMemory(Connection& connection, const Segment& segment) : connection_(connection), segment_(segment) {}
  ~ImageMemory() { release(connection_.display() ? connection_.xcb() : nullptr, segment_); }
  ImageMemory(const ImageMemory&) = delete;
  ImageMemory& operator=(const ImageMemory&) = delete;

  [[nodiscard]] uint8_t* data() const { return segment_.data; }
  [[nodiscard]] uint32_t segment() const { return segment_.name; }

 private:
  Connection& connection_;
  const Segment segment_;
};

}  // namespace rasterpos::glx
