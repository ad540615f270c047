#include "gl/random/log.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <string_view>

namespace harness {
namespace {

struct Header {
  uint32_t name_length;
  uint32_t kind;
  uint32_t word_count;
};

// Blending adds up a step of rounding for each layer.
constexpr int kMostSteps = 4;
// Of the pixels, as a fraction.
constexpr double kMostAtEdges = 0.002;

bool is_near(Values kind, uint32_t seen, uint32_t wanted) {
  const auto a = std::bit_cast<float>(seen);
  const auto b = std::bit_cast<float>(wanted);
  const auto byte_is_near = [&](int shift) {
    return std::abs(static_cast<int>(seen >> shift & 0xff) - static_cast<int>(wanted >> shift & 0xff)) <= kMostSteps;
  };
  switch (kind) {
    case Values::kExact:
    case Values::kPixelWords: return false;
    case Values::kAtMost: return seen <= wanted;
    case Values::kCounts: return std::max(seen, wanted) - std::min(seen, wanted) <= 2 + wanted * kMostAtEdges;
    case Values::kPixelBytes: return std::ranges::all_of(std::array{0, 8, 16, 24}, byte_is_near);
    default: return std::fabs(a - b) <= 1e-3F * std::max(1.0F, std::fabs(b));
  }
}

std::string difference(const Entry& seen, const Entry& wanted, Match match) {
  if (seen.name != wanted.name || seen.words.size() != wanted.words.size()) return "it should be '" + wanted.name + "'";
  if (seen.words == wanted.words) return "";
  size_t wrong = 0;
  std::array<char, 80> first{};
  for (size_t i = 0; i < seen.words.size(); ++i) {
    const uint32_t word = seen.words[i];
    if (word == wanted.words[i] || (match == Match::kButForRounding && is_near(seen.kind, word, wanted.words[i])))
      continue;
    if (wrong++ == 0) std::snprintf(first.data(), first.size(), "word %zu is %#x for %#x", i, word, wanted.words[i]);
  }
  const bool has_edges =
      seen.kind == Values::kPixelBytes || seen.kind == Values::kPixelFloats || seen.kind == Values::kPixelWords;
  const double allowed = match == Match::kButForRounding && has_edges ? kMostAtEdges : 0;
  if (static_cast<double>(wrong) <= allowed * static_cast<double>(seen.words.size())) return "";
  return std::to_string(wrong) + " of " + std::to_string(seen.words.size()) + " words differ; " + first.data();
}

}  // namespace

void print_log(const Log& log, std::FILE* out) {
  for (const auto& [name, kind, words] : log) {
    const std::string_view bytes(reinterpret_cast<const char*>(words.data()), words.size() * sizeof(uint32_t));
    const size_t value = words.size() == 1 ? words[0] : std::hash<std::string_view>()(bytes);
    std::fprintf(out, "%s%s\n", name.c_str(), words.empty() ? "" : (" " + std::to_string(value)).c_str());
  }
}

void write_log(const Log& log, std::FILE* out) {
  for (const auto& [name, kind, words] : log) {
    const Header header{static_cast<uint32_t>(name.size()), static_cast<uint32_t>(kind),
                        static_cast<uint32_t>(words.size())};
    std::fwrite(&header, sizeof header, 1, out);
    std::fputs(name.c_str(), out);
    if (!words.empty()) std::fwrite(words.data(), sizeof(uint32_t), words.size(), out);
  }
}

Log read_log(std::FILE* in) {
  Log log;
  const auto fill = [&](auto& values) {
    return values.empty() || std::fread(values.data(), sizeof values[0], values.size(), in) == values.size();
  };
  for (Header header{}; std::ferror(in) == 0 && std::feof(in) == 0 && std::fread(&header, sizeof header, 1, in) == 1;) {
    Entry entry{std::string(header.name_length, ' '), static_cast<Values>(header.kind),
                std::vector<uint32_t>(header.word_count)};
    if (!fill(entry.name) || !fill(entry.words)) break;
    log.push_back(std::move(entry));
  }
  return log;
}

std::string first_difference(const Log& seen, const Log& wanted, Match match) {
  for (size_t i = 0; i < std::min(seen.size(), wanted.size()); ++i) {
    const std::string how = difference(seen[i], wanted[i], match);
    if (!how.empty()) return "line " + std::to_string(i + 1) + ", '" + seen[i].name + "': " + how;
  }
  if (seen.size() == wanted.size()) return "";
  return std::to_string(seen.size()) + " lines for " + std::to_string(wanted.size());
}

}  // namespace harness
