// What a random program sees of GL, as lines that two runs can compare.
#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace harness {

class Observations {
 public:
  void add(std::string line) { lines_.push_back(std::move(line)); }
  void record(const std::string& name, size_t value) { add(name + " " + std::to_string(value)); }

  template <class Values>
  void record_digest(const std::string& name, const Values& values) {
    record(name, std::hash<std::string_view>()({reinterpret_cast<const char*>(values.data()), values.size() * 4}));
  }

  void read_state();
  // Of the bound framebuffer, without the margin in which the raster calls draw.
  void read_pixels();

  [[nodiscard]] const std::vector<std::string>& lines() const { return lines_; }

 private:
  std::vector<std::string> lines_;
};

}  // namespace harness
