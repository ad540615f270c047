#include "support/options.h"

#include <algorithm>
#include <array>
#include <cstdlib>

namespace rasterpos {
namespace {

struct DebugFlag {
  const char* name;
  const char* meaning;
  void (*set)(Options& options);
};

static_assert(RASTERPOS_SHORTCUT_COUNT <= 64);

#define SHORTCUT_FLAG(name, flag, long_way) \
  DebugFlag{flag, long_way,                 \
            [](Options& options) { options.switches.shortcuts_off |= uint64_t{1} << RASTERPOS_##name; }},

constexpr std::array kDebugFlags{
    DebugFlag{"stock", "hand everything to Mesa's own code", [](Options& options) { options.stock = true; }},
    DebugFlag{"stats", "print counters to stderr at exit", [](Options& options) { options.stats = true; }},
    DebugFlag{"trace", "print GLX calls and choices to stderr", [](Options& options) { options.trace = true; }},
    DebugFlag{"help", "print this list", [](Options& options) { options.help = true; }},
    DebugFlag{"randomscenes", "hand scenes to the threads at random moments",
              [](Options& options) { options.switches.random_scenes = true; }},
    DebugFlag{"alldrawslarge", "treat draws of any size as large, in small chunks and with packed pixels",
              [](Options& options) { options.switches.all_draws_large = options.switches.all_shaders_hot = true; }},
    DebugFlag{"allshadershot", "treat each shader as one that has run much: optimize it, widen it and look for passes",
              [](Options& options) { options.switches.all_shaders_hot = true; }},
    DebugFlag{"nofast", "all of the flags below",
              [](Options& options) { options.switches.shortcuts_off = ~uint64_t{0}; }},
    RASTERPOS_FOR_EACH_SHORTCUT(SHORTCUT_FLAG)};

void set_debug_flag(std::string_view name, Options& result, std::FILE* messages) {
  const auto* flag = std::ranges::find(kDebugFlags, name, &DebugFlag::name);
  if (flag != kDebugFlags.end()) {
    flag->set(result);
  } else if (!name.empty()) {
    std::fprintf(messages, "rasterpos: ignoring unknown flag '%.*s' in %s; the flag 'help' lists them\n",
                 static_cast<int>(name.size()), name.data(), kDebugVariable);
  }
}

void reject(const char* variable, std::string_view value, const char* wanted, std::FILE* messages) {
  std::fprintf(messages, "rasterpos: ignoring %s=%.*s: it must be %s\n", variable, static_cast<int>(value.size()),
               value.data(), wanted);
}

bool is_on(const char* variable, std::string_view value, std::FILE* messages) {
  if (!value.empty() && value != "0" && value != "1") reject(variable, value, "0 or 1", messages);
  return value == "1";
}

}  // namespace

const char* variable(const char* name) {
  const char* value = std::getenv(name);
  return value ? value : "";
}

std::optional<int> parse_bitmap_scale(std::string_view text) {
  if (text.size() != 1 || text[0] < '1' || text[0] > '0' + kMaxBitmapScale) return std::nullopt;
  return text[0] - '0';
}

Options parse_options(std::string_view debug, std::string_view keep_edge_labels, std::string_view bitmap_scale,
                      std::FILE* messages) {
  Options result;
  while (!debug.empty()) {
    const size_t length = std::min(debug.find_first_of(", "), debug.size());
    set_debug_flag({debug.data(), length}, result, messages);
    debug.remove_prefix(std::min(length + 1, debug.size()));
  }

  result.keep_edge_labels = is_on(kKeepEdgeLabelsVariable, keep_edge_labels, messages);
  if (const auto scale = parse_bitmap_scale(bitmap_scale)) {
    result.bitmap_scale = *scale;
  } else if (!bitmap_scale.empty()) {
    reject(kBitmapScaleVariable, bitmap_scale, "a whole number from 1 to 8", messages);
  }
  return result;
}

void print_debug_help(std::FILE* out) {
  std::fprintf(out, "%s holds flags, separated by commas:\n", kDebugVariable);
  for (const DebugFlag& flag : kDebugFlags) std::fprintf(out, "  %-23s%s\n", flag.name, flag.meaning);
}

const Options& options() {
  static const Options parsed = [] {
    Options result = parse_options(variable(kDebugVariable), variable(kKeepEdgeLabelsVariable),
                                   variable(kBitmapScaleVariable), stderr);
    result.exact_frames = is_on(kExactFramesVariable, variable(kExactFramesVariable), stderr);
    if (const char* mode = variable(kIndexModeVariable); *mode != 0 && !parse_index_mode(mode))
      reject(kIndexModeVariable, mode, "on, off or auto", stderr);
    if (result.help) print_debug_help(stderr);
    return result;
  }();
  return parsed;
}

}  // namespace rasterpos
