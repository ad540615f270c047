#include "support/options.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdlib>

#include "support/text.h"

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

// The fallback is also for a setting that is not made.
template <class Value>
Value read(const Setting& setting, std::optional<Value> (*parse)(std::string_view), Value fallback, const char* wanted,
           std::FILE* messages) {
  const std::optional<Value> value = parse(setting.value);
  if (!value && !setting.value.empty()) {
    std::fprintf(messages, "rasterpos: ignoring %s=%.*s: it must be %s\n", setting.name,
                 static_cast<int>(setting.value.size()), setting.value.data(), wanted);
  }
  return value.value_or(fallback);
}

std::optional<bool> parse_switch(std::string_view text) {
  if (text == "1" || text == "true") return true;
  return text == "0" || text == "false" ? std::optional(false) : std::nullopt;
}

}  // namespace

const char* variable(const char* name) {
  const char* value = std::getenv(name);
  return value ? value : "";
}

std::optional<int> parse_bitmap_scale(std::string_view text) {
  if (text == "auto") return kScaleOfScreen;
  if (text.size() != 1 || text[0] < '1' || text[0] > '0' + kMaxBitmapScale) return std::nullopt;
  return text[0] - '0';
}

Options parse_options(const Settings& settings, std::FILE* messages) {
  Options result;
  for (std::string_view debug = settings.debug.value; !debug.empty();) {
    const size_t length = std::min(debug.find_first_of(", "), debug.size());
    set_debug_flag({debug.data(), length}, result, messages);
    debug.remove_prefix(std::min(length + 1, debug.size()));
  }

  result.keep_edge_labels = read(settings.keep_edge_labels, parse_switch, false, "0 or 1", messages);
  result.exact_frames = read(settings.exact_frames, parse_switch, false, "0 or 1", messages);
  result.bitmap_scale =
      read(settings.bitmap_scale, parse_bitmap_scale, 1, "a whole number from 1 to 8, or auto", messages);
  result.index_mode = read(settings.index_mode, parse_index_mode, IndexMode::kAuto, "on, off or auto", messages);
  return result;
}

void print_debug_help(std::FILE* out) {
  std::fprintf(out, "%s holds flags, separated by commas:\n", kDebugVariable);
  for (const DebugFlag& flag : kDebugFlags) std::fprintf(out, "  %-23s%s\n", flag.name, flag.meaning);
}

int bitmap_scale_for(std::string_view x_resources) {
  constexpr int kUsualDpi = 96;
  int dpi = kUsualDpi;
  for (const std::string& line : split(x_resources, "\n")) {
    const std::vector<std::string> words = split(line, ": \t");
    if (words.size() == 2 && words[0] == "Xft.dpi")
      std::from_chars(words[1].data(), words[1].data() + words[1].size(), dpi);
  }
  return (std::clamp(dpi, kUsualDpi, kMaxBitmapScale * kUsualDpi) + kUsualDpi / 2) / kUsualDpi;
}

}  // namespace rasterpos
