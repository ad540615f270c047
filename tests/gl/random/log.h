// What a random program did and saw, in a form that passes between processes and can be compared.
#pragma once

#include <cstdint>
#include <cstdio>
#include <string>
#include <vector>

namespace harness {

// How the words of an entry may differ, by rounding or otherwise.
enum class Values : uint8_t {
  kExact,
  // Fewer are better.
  kAtMost,
  // Of fragments or primitives.
  kCounts,
  // A few pixels at the edges of primitives may differ at will, and the bytes or floats of the others a little.
  kPixelBytes,
  kPixelFloats,
  kPixelWords,
  kFloats,
};

struct Entry {
  std::string name;
  Values kind = Values::kExact;
  std::vector<uint32_t> words;
};
using Log = std::vector<Entry>;

// A line for each entry, with its one value or a digest.
void print_log(const Log& log, std::FILE* out);
void write_log(const Log& log, std::FILE* out);
Log read_log(std::FILE* in);

enum class Match : uint8_t { kBitForBit, kButForRounding };

// Empty if they match.
std::string first_difference(const Log& seen, const Log& wanted, Match match);

}  // namespace harness
