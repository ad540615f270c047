// Memory that ends at a page which cannot be read.
#pragma once

#include <sys/mman.h>
#include <unistd.h>

#include <cstdint>
#include <cstring>
#include <stdexcept>

namespace support {

class GuardedBytes {
 public:
  GuardedBytes(size_t count, uint8_t fill) {
    const size_t page = getpagesize();
    const size_t readable = (count + page - 1) / page * page;
    length_ = readable + page;
    mapping_ =
        static_cast<uint8_t*>(mmap(nullptr, length_, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0));
    if (mapping_ == MAP_FAILED || mprotect(mapping_ + readable, page, PROT_NONE) != 0) throw std::runtime_error("mmap");
    data_ = mapping_ + readable - count;
    std::memset(data_, fill, count);
  }
  ~GuardedBytes() { munmap(mapping_, length_); }
  GuardedBytes(const GuardedBytes&) = delete;
  GuardedBytes& operator=(const GuardedBytes&) = delete;

  [[nodiscard]] uint8_t* data() const { return data_; }

 private:
  uint8_t* mapping_ = nullptr;
  uint8_t* data_ = nullptr;
  size_t length_ = 0;
};

}  // namespace support
