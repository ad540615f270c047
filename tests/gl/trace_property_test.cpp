// Random programs see the same whichever way their work is done: with raster calls or without, in a display list or
// not, with a shortcut or the long way, and on our Mesa or on another.
#include <sys/wait.h>

#include <cstdio>

#include "gl/random/kinds.h"
#include "harness.h"
#include "rasterpos/shortcuts.h"

namespace harness {
namespace {

constexpr int kNoSuchMesa = 77;

// So that a long run can be shared out, and a failure repeated.
unsigned first_seed() {
  const char* asked = std::getenv("RASTERPOS_TEST_FIRST_SEED");
  return asked ? std::stoul(asked) : 0;
}

std::vector<unsigned> seeds(unsigned times) {
  std::vector<unsigned> all;
  for (unsigned i = 0; i < times * seed_count(); ++i) all.push_back(first_seed() + i);
  return all;
}

// In a process that `launcher` starts. Empty if this system lacks the Mesa that it stands for.
std::optional<Log> run_under(const std::string& launcher, const std::string& kind, unsigned seed) {
  const std::string command =
      launcher + " $RASTERPOS_TEST_EMULATOR '" RANDOM_PROGRAM "' --binary " + std::to_string(seed) + " " + kind;
  FILE* output = popen(command.c_str(), "r");
  if (!output) throw std::runtime_error("cannot start " + command);
  Log log = read_log(output);
  const int status = pclose(output);
  if (WIFEXITED(status) && WEXITSTATUS(status) == kNoSuchMesa) return std::nullopt;
  EXPECT_EQ(status, 0) << command;
  return log;
}

void expect_as_on(const std::string& script, const std::string& its_kind, const std::string& kind, Match match) {
  for (const unsigned seed : seeds(3)) {
    // Its leaks are not ours.
    const std::optional<Log> wanted = run_under("LSAN_OPTIONS=detect_leaks=0 '" + script + "'", its_kind, seed);
    if (!wanted) GTEST_SKIP() << script << " finds no Mesa to compare with";
    EXPECT_EQ(first_difference(run_random(kind, seed), *wanted, match), "") << "seed " << seed;
  }
}

TEST(TraceProperty, RasterCallsChangeNothingElse) {
  for (const unsigned seed : seeds(3)) {
    EXPECT_EQ(first_difference(run_random("raster", seed), run_random("plain", seed), Match::kBitForBit), "")
        << "seed " << seed;
  }
}

TEST(TraceProperty, ListsDoWhatTheirCallsDo) {
  for (const unsigned seed : seeds(3)) {
    const Log wanted = run_random("unlisted", seed);
    for (const char* kind : {"listed", "executed"})
      EXPECT_EQ(first_difference(run_random(kind, seed), wanted, Match::kButForRounding), "") << kind << " " << seed;
  }
}

TEST(TraceProperty, OurPatchesChangeNothingElse) {
  expect_as_on(UNPATCHED_SCRIPT, "detours", "detours", Match::kBitForBit);
}

TEST(TraceProperty, FramesHaveThePixelsOfUnpatchedMesa) {
  expect_as_on(UNPATCHED_SCRIPT, "reference-frames", "frames", Match::kBitForBit);
}

void expect_as_unpatched_under(std::initializer_list<const char*> all_settings, const std::string& kind) {
  for (const unsigned seed : seeds(2)) {
    const std::optional<Log> wanted = run_under("LSAN_OPTIONS=detect_leaks=0 '" UNPATCHED_SCRIPT "'", kind, seed);
    if (!wanted) GTEST_SKIP() << "there is no unpatched Mesa to compare with";
    for (const char* settings : all_settings) {
      EXPECT_EQ(first_difference(run_under(settings, kind, seed).value_or(Log()), *wanted, Match::kBitForBit), "")
          << settings << ", seed " << seed;
    }
  }
}

TEST(TraceProperty, MeshesHaveThePixelsOfUnpatchedMesaOnAnyThreads) {
  expect_as_unpatched_under({"LP_NUM_THREADS=3", "LP_NUM_THREADS=0 RASTERPOS_DEBUG=alldrawslarge",
                             "LP_NUM_THREADS=7 RASTERPOS_DEBUG=alldrawslarge,randomscenes"},
                            "meshes");
}

TEST(TraceProperty, PassesHaveThePixelsOfUnpatchedMesa) {
  expect_as_unpatched_under({"", "RASTERPOS_DEBUG=allshadershot,randomscenes"}, "passes");
}

// Without the cache, each shader starts in its first stage.
TEST(TraceProperty, TexturesHaveThePixelsOfUnpatchedMesaInEachStageOfAShader) {
  expect_as_unpatched_under({"MESA_SHADER_CACHE_DISABLE=true", "RASTERPOS_DEBUG=allshadershot"}, "textures");
}

TEST(TraceProperty, ProgramsSeeWhatTheSystemsMesaShows) {
  expect_as_on(SYSTEM_MESA_SCRIPT, "detours", "detours", Match::kButForRounding);
}

TEST(TraceProperty, FramesLookAsOnTheSystemsMesa) {
  expect_as_on(SYSTEM_MESA_SCRIPT, "reference-loose-frames", "loose-frames", Match::kButForRounding);
}

TEST(RandomWindows, BehaveAsOnTheSystemsMesa) {
  for (const unsigned seed : seeds(2)) {
    const std::optional<Log> wanted =
        run_under("LSAN_OPTIONS=detect_leaks=0 '" SYSTEM_MESA_SCRIPT "'", "windows", seed);
    if (!wanted) GTEST_SKIP() << "this system has no Mesa to compare with";
    const Log seen = run_under("", "windows", seed).value_or(Log());
    EXPECT_EQ(first_difference(seen, *wanted, Match::kButForRounding), "") << "seed " << seed;
  }
}

void expect_same_under(const std::string& flags, const std::string& kind, unsigned seed) {
  const Log seen = run_under("RASTERPOS_DEBUG=" + flags, kind, seed).value_or(Log());
  EXPECT_EQ(first_difference(seen, run_random(kind, seed), Match::kBitForBit), "")
      << flags << ", " << kind << " " << seed;
}

TEST(Switches, AllTogetherChangeNothing) {
  for (const unsigned seed : seeds(4)) {
    expect_same_under("nofast", "all-frames", seed);
    expect_same_under("randomscenes", "all-frames", seed);
    expect_same_under("nofast,randomscenes", "raster", seed);
    expect_same_under("alldrawslarge", "all-frames", seed);
    expect_same_under("nofast", "all-meshes", seed);
    expect_same_under("alldrawslarge", "all-meshes", seed);
    expect_same_under("nofast", "all-passes", seed);
    expect_same_under("allshadershot", "all-passes", seed);
  }
}

// Two shortcuts may be right together and wrong alone. Each flag gets seeds of its own.
TEST(Switches, EachChangesNothing) {
#define FLAG(name, flag, long_way) flag,
  const std::array flags{RASTERPOS_FOR_EACH_SHORTCUT(FLAG)};
#undef FLAG
  for (const unsigned seed : seeds(1)) {
    for (unsigned i = 0; i < flags.size(); ++i) expect_same_under(flags[i], "all-frames", seed * flags.size() + i);
    for (const char* flag : {"nolookups", "nowideshaders", "noquickcompile"})
      expect_same_under(flag + std::string(",allshadershot"), "textures", seed);
  }
}

}  // namespace
}  // namespace harness
