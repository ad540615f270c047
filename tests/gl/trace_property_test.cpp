// What is not ours stays as it is. Random programs of geometry and state changes see the same with raster calls as
// without, and without them the same as on Mesa with none of our patches.
#include <sys/wait.h>

#include <cstdio>

#include "gl/random/frames.h"
#include "gl/random/program.h"
#include "harness.h"

namespace harness {
namespace {

using Log = std::vector<std::string>;

// So that a long run can be shared out, and a failure repeated.
unsigned first_seed() {
  const char* asked = std::getenv("RASTERPOS_TEST_FIRST_SEED");
  return asked ? std::stoul(asked) : 0;
}

testing::AssertionResult are_equal(const Log& seen, const Log& wanted) {
  const auto [ours, theirs] = std::ranges::mismatch(seen, wanted);
  if (ours == seen.end() && theirs == wanted.end()) return testing::AssertionSuccess();
  return testing::AssertionFailure() << "line " << ours - seen.begin() + 1 << " of random-program's output is '"
                                     << (ours == seen.end() ? "" : *ours) << "', and should be '"
                                     << (theirs == wanted.end() ? "" : *theirs) << "'";
}

// Empty if this system has no unpatched Mesa.
std::optional<Log> run_on_unpatched_mesa(unsigned seed, const std::string& kind) {
  // Its leaks are not ours.
  const std::string command =
      "LSAN_OPTIONS=detect_leaks=0 '" UNPATCHED_SCRIPT "' '" RANDOM_PROGRAM "' " + std::to_string(seed) + " " + kind;
  FILE* output = popen(command.c_str(), "r");
  if (!output) throw std::runtime_error("cannot start " + command);
  Log log;
  for (std::array<char, 256> line{}; std::fgets(line.data(), line.size(), output);)
    log.emplace_back(line.data(), std::strlen(line.data()) - 1);
  const int status = pclose(output);
  if (WIFEXITED(status) && WEXITSTATUS(status) == 77) return std::nullopt;
  EXPECT_EQ(status, 0) << command;
  return log;
}

TEST(TraceProperty, RasterCallsChangeNothingElse) {
  for (unsigned seed = first_seed(); seed < first_seed() + 3 * seed_count(); ++seed) {
    EXPECT_TRUE(are_equal(run_random_program(seed, Extra::kRasterCalls), run_random_program(seed, Extra::kNothing)))
        << "seed " << seed;
  }
}

TEST(TraceProperty, OurPatchesChangeNothingElse) {
  for (unsigned seed = first_seed(); seed < first_seed() + 3 * seed_count(); ++seed) {
    const std::optional<Log> unpatched = run_on_unpatched_mesa(seed, "detours");
    if (!unpatched) GTEST_SKIP() << "this system has no package of our Mesa release";
    EXPECT_TRUE(are_equal(run_random_program(seed, Extra::kDetours), *unpatched)) << "seed " << seed;
  }
}

TEST(TraceProperty, FramesHaveThePixelsOfUnpatchedMesa) {
  for (unsigned seed = first_seed(); seed < first_seed() + 4 * seed_count(); ++seed) {
    const std::optional<Log> unpatched = run_on_unpatched_mesa(seed, "frames");
    if (!unpatched) GTEST_SKIP() << "this system has no package of our Mesa release";
    EXPECT_TRUE(are_equal(run_random_frames(seed), *unpatched)) << "seed " << seed;
  }
}

}  // namespace
}  // namespace harness
