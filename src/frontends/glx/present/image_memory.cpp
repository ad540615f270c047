#include "frontends/glx/present/image_memory.h"

#include <new>

namespace rasterpos::glx {

ImageMemory::ImageMemory(Connection& connection, size_t bytes)
    : connection_(connection),
      segment_(connection.share_memory(bytes)),
      data_(segment_ ? segment_->data : static_cast<uint8_t*>(std::calloc(bytes, 1))) {
  if (!data_) throw std::bad_alloc();
}

ImageMemory::~ImageMemory() {
  if (segment_) {
    release(connection_.display() ? connection_.xcb() : nullptr, *segment_);
  } else {
    std::free(data_);
  }
}

}  // namespace rasterpos::glx
