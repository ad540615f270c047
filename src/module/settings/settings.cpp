#include "module/settings/settings.h"

#include <array>
#include <atomic>

#include <rasterpos_version.h>
#include "rasterpos/process.h"
#include "support/forks.h"
#include "util/driconf.h"
#include "util/xmlconfig.h"

namespace rasterpos {
namespace {

constinit std::atomic<int> scale_of_screen = 1;

#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wwrite-strings"
// All are texts, so that one parser judges them and the variables.
// clang-format off
const driOptionDescription kOurOptions[] = {  // NOLINT(modernize-avoid-c-arrays): Mesa's macros give the count
  DRI_CONF_SECTION_MISCELLANEOUS
    DRI_CONF_OPT_S(rasterpos_keep_edge_labels, , "Crop a label whose anchor is beside the viewport")
    DRI_CONF_OPT_S(rasterpos_exact_frames, , "Never show a rough picture")
    DRI_CONF_OPT_S(rasterpos_bitmap_scale, , "Draw bitmap text this many times as large")
    DRI_CONF_OPT_S(rasterpos_index_mode, , "Give colour indices to a request that may mean them")
  DRI_CONF_SECTION_END
};
// clang-format on
#pragma GCC diagnostic pop

void trace(const Options& chosen) {
  constexpr std::array kModes{"auto", "on", "off"};
  const std::array<char, 2> digit{static_cast<char>('0' + chosen.bitmap_scale), 0};
  std::fprintf(stderr, "%soptions: bitmap-scale %s, keep-edge-labels %d, exact-frames %d, index-mode %s\n",
               kTracePrefix, chosen.bitmap_scale == kScaleOfScreen ? "auto" : digit.data(),
               chosen.keep_edge_labels ? 1 : 0, chosen.exact_frames ? 1 : 0,
               kModes[static_cast<int>(chosen.index_mode)]);
}

Options read_options() {
  driOptionCache defaults{};
  driOptionCache values{};
  driParseOptionInfo(&defaults, kOurOptions, std::size(kOurOptions));
  driParseConfigFiles(&values, &defaults, 0, "swrast", nullptr, nullptr, nullptr, 0, nullptr, 0);
  const auto setting = [&](const char* name, const char* in_drirc) {
    return *variable(name) != 0 ? Setting{name, variable(name)}
                                : Setting{in_drirc, driQueryOptionstr(&values, in_drirc)};
  };
  const Options result =
      parse_options({.debug = {kDebugVariable, variable(kDebugVariable)},
                     .keep_edge_labels = setting(kKeepEdgeLabelsVariable, "rasterpos_keep_edge_labels"),
                     .exact_frames = setting(kExactFramesVariable, "rasterpos_exact_frames"),
                     .bitmap_scale = setting(kBitmapScaleVariable, "rasterpos_bitmap_scale"),
                     .index_mode = setting(kIndexModeVariable, "rasterpos_index_mode")},
                    stderr);
  driDestroyOptionCache(&values);
  driDestroyOptionInfo(&defaults);
  if (result.help) print_debug_help(stderr);
  if (result.trace) trace(result);
  return result;
}

}  // namespace

const Options& options() {
  static constinit std::atomic<const Options*> known = nullptr;
  if (const Options* ready = known) return *ready;
  // A child would wait for ever for a thread that was still reading.
  const ForkDelay delay;
  static const Options parsed = read_options();
  known = &parsed;
  return parsed;
}

int bitmap_scale() {
  return options().bitmap_scale == kScaleOfScreen ? scale_of_screen.load() : options().bitmap_scale;
}

void note_x_resources(std::string_view text) { scale_of_screen = bitmap_scale_for(text); }

}  // namespace rasterpos

const char* rasterpos_version() { return RASTERPOS_VERSION; }
