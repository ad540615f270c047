// Memory for an X image, zeroed, and shared with the server if that is on this machine.
#pragma once

#include "frontends/glx/present/connection.h"

namespace rasterpos::glx {

// Made and destroyed under the connection's lock.
class ImageMemory {
 public:
  ImageMemory(Connection& connection, size_t bytes);
  ~ImageMemory();
  ImageMemory(const ImageMemory&) = delete;
  ImageMemory& operator=(const ImageMemory&) = delete;

  [[nodiscard]] uint8_t* data() const { return data_; }
  // 0 if the memory is not shared.
  [[nodiscard]] uint32_t segment() const { return segment_ ? segment_->name : 0; }

 private:
  Connection& connection_;
  const std::optional<Segment> segment_;
  uint8_t* const data_;
};

}  // namespace rasterpos::glx
