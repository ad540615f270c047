// What a random program sees of GL.
#pragma once

#include <cstring>
#include <utility>

#include "gl/random/log.h"

namespace harness {

class Observations {
 public:
  void add(std::string name) { log_.push_back({std::move(name), Values::kExact, {}}); }
  void record(std::string name, uint32_t value, Values kind = Values::kExact) {
    log_.push_back({std::move(name), kind, {value}});
  }

  template <class Words>
  void record_all(std::string name, const Words& values, Values kind) {
    static_assert(sizeof values[0] == sizeof(uint32_t));
    std::vector<uint32_t> words(values.size());
    std::memcpy(words.data(), values.data(), words.size() * sizeof(uint32_t));
    log_.push_back({std::move(name), kind, std::move(words)});
  }

  void read_state();
  // Of the bound framebuffer, without the margin in which the raster calls draw.
  void read_pixels();

  [[nodiscard]] const Log& log() const { return log_; }

 private:
  Log log_;
};

}  // namespace harness
