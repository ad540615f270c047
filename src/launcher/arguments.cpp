#include "launcher/arguments.h"

#include <string_view>

#include "support/options.h"

namespace rasterpos::launcher {

const char* const kUsage = R"(Usage: rasterpos-run [OPTION...] [--] PROGRAM [ARG...]
       rasterpos-run [OPTION...] --check [PROGRAM]
       rasterpos-run [OPTION...] --env

Runs an OpenGL program on llvmpipe with exact, fast raster text and images.

  --driver            use only Mesa's GLX; the X server needs the GLX extension
  --preload           use only our GLX, and put it in front of the program's libGL
                      (with neither, each display gets the GLX that suits it)
  --headless          give the program an X server of its own, which nobody sees
  --index-mode on|off give colour indices to a request that may mean them, or never
  --stats             print counters to stderr when the program exits
  --keep-edge-labels  crop a label whose anchor is beside the viewport, instead of dropping it
  --bitmap-scale N    draw bitmap text N times as large, from 1 to 8; auto follows Xft.dpi
  --exact-frames      never show a rough picture while it moves, however slow the link is
  --check             say which route would be used, test it, and print what a bug report needs
  --env               print shell commands that make rasterpos the default of a session
  --help              print this
  --version           print the version and commit, and the versions of the Mesa and LLVM inside

RASTERPOS_DEBUG=help lists the debugging flags. See also rasterpos-run(1).
)";

namespace {

void set_route(Arguments& result, Route route) {
  if (result.route && result.route != route) result.error = "--driver and --preload exclude each other";
  result.route = route;
}

void set_scale(Arguments& result, std::string_view value) {
  result.bitmap_scale = value;
  if (!parse_bitmap_scale(value))
    result.error = "--bitmap-scale needs a whole number from 1 to 8, or auto, not '" + result.bitmap_scale + "'";
}

void set_index_mode(Arguments& result, std::string_view value) {
  result.index_mode = value;
  if (!parse_index_mode(value)) result.error = "--index-mode needs on, off or auto, not '" + result.index_mode + "'";
}

void set_flag(Arguments& result, std::string_view word) {
  if (word == "--driver" || word == "--preload") {
    set_route(result, word == "--driver" ? Route::kDriver : Route::kPreload);
  } else if (word == "--headless") {
    result.headless = true;
  } else if (word == "--stats") {
    result.stats = true;
  } else if (word == "--exact-frames") {
    result.exact_frames = true;
  } else if (word == "--keep-edge-labels") {
    result.keep_edge_labels = true;
  } else if (word == "--check") {
    result.action = Action::kCheck;
  } else if (word == "--env") {
    result.action = Action::kPrintEnvironment;
  } else if (word == "--help" || word == "-h") {
    result.action = Action::kHelp;
  } else if (word == "--version") {
    result.action = Action::kVersion;
  } else {
    result.error = "unknown option '" + std::string(word) + "'; see --help";
  }
}

// Of those that no single word shows. Empty if there is none.
const char* mistake_in(const Arguments& all) {
  if (all.command.empty() && all.action == Action::kRun) return "no program to run; see --help";
  if (!all.command.empty() && all.action == Action::kPrintEnvironment) return "--env runs no program";
  if (all.headless && all.action == Action::kPrintEnvironment) return "--headless needs a program, and --env runs none";
  return all.route == Route::kDriver && all.index_mode == "on" ? "--driver has no colour-index mode" : "";
}

}  // namespace

Arguments parse_arguments(std::span<const char* const> words) {
  Arguments result;
  auto next = words.begin();
  while (next != words.end() && **next == '-') {
    const std::string_view word = *next++;
    if (word == "--") break;
    const std::string_view name = word.substr(0, word.find('='));
    if (name == "--bitmap-scale" || name == "--index-mode") {
      const std::string_view value = name != word ? word.substr(name.size() + 1) : next != words.end() ? *next++ : "";
      (name == "--index-mode" ? set_index_mode : set_scale)(result, value);
    } else {
      set_flag(result, word);
    }
    if (!result.error.empty() || result.action == Action::kHelp || result.action == Action::kVersion) return result;
  }
  result.command.assign(next, words.end());
  result.error = mistake_in(result);
  return result;
}

}  // namespace rasterpos::launcher
