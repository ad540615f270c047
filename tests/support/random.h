// Seeded values that are the same with every standard library.
#pragma once

#include <array>
#include <cstdint>
#include <initializer_list>
#include <random>
#include <vector>

namespace support {

class Random {
 public:
  explicit Random(unsigned seed) : engine_(seed) {}

  // Both ends are included.
  int between(int low, int high) { return low + static_cast<int>(engine_() % (static_cast<unsigned>(high - low) + 1)); }
  float real(float low, float high) { return low + (high - low) * static_cast<float>(engine_() >> 8) / (1 << 24); }
  bool one_in(int n) { return between(1, n) == 1; }

  template <class T>
  T pick(std::initializer_list<T> values) {
    return values.begin()[between(0, static_cast<int>(values.size()) - 1)];
  }

  std::vector<uint8_t> bytes(size_t count) {
    std::vector<uint8_t> result(count);
    for (uint8_t& byte : result) byte = engine_();
    return result;
  }

 private:
  std::mt19937 engine_;
};

inline std::array<float, 4> random_floats(Random& random, float low, float high) {
  return {random.real(low, high), random.real(low, high), random.real(low, high), random.real(low, high)};
}

}  // namespace support
