#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "launcher/elf_file.h"
#include "launcher/route.h"

namespace rasterpos::launcher {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

Arguments parse(std::vector<const char*> words) { return parse_arguments(words); }

TEST(Arguments, OptionsEndAtTheProgramOrAtTwoDashes) {
  const Arguments parsed = parse({"--preload", "--bitmap-scale", "2", "gmsh", "--stats"});
  EXPECT_EQ(parsed.route, Route::kPreload);
  EXPECT_EQ(parsed.bitmap_scale, 2);
  EXPECT_FALSE(parsed.stats);
  EXPECT_THAT(parsed.command, ElementsAre("gmsh", "--stats"));
  EXPECT_THAT(parse({"--bitmap-scale=3", "--", "--odd"}).command, ElementsAre("--odd"));
}

TEST(Arguments, MistakesAreNamed) {
  for (const char* scale : {"0", "9", "2x", "1.5", "", "-1"})
    EXPECT_THAT(parse({"--bitmap-scale", scale, "x"}).error, HasSubstr("1 to 8"));
  EXPECT_THAT(parse({"--bitmap-scale"}).error, HasSubstr("1 to 8"));
  EXPECT_THAT(parse({"--driver", "--preload", "x"}).error, HasSubstr("exclude"));
  EXPECT_THAT(parse({"--fast", "x"}).error, HasSubstr("'--fast'"));
  EXPECT_THAT(parse({"--stats"}).error, HasSubstr("no program"));
  EXPECT_EQ(parse({"--check"}).error, "");
}

TEST(Plan, TheDriverWhereItCanWorkElseThePreload) {
  Program bundling;
  bundling.bundled_libgl = "/opt/cad/libGL.so.1";
  EXPECT_EQ(make_plan({}, {"", ServerGlx::kUsable, true}, {}).route, Route::kDriver);
  EXPECT_EQ(make_plan({}, {"", ServerGlx::kAbsent, true}, {}).route, Route::kPreload);
  EXPECT_EQ(make_plan({}, {"", ServerGlx::kNoMatchingConfig, true}, {}).route, Route::kPreload);
  EXPECT_EQ(make_plan({}, {"", ServerGlx::kUsable, false}, {}).route, Route::kPreload);
  EXPECT_EQ(make_plan({}, {"", ServerGlx::kUsable, true}, bundling).route, Route::kPreload);
  EXPECT_THAT(make_plan(Route::kDriver, {"", ServerGlx::kAbsent, true}, {}).obstacles,
              ElementsAre(HasSubstr("no GLX")));
}

TEST(Plan, ThePreloadForWhatTheDriverCannotServe) {
  System system{"", ServerGlx::kUsable, true, "libxcb-dri3.so.0 is missing"};
  EXPECT_THAT(make_plan({}, system, {}).reason, HasSubstr("dri3"));
  system.driver_error.clear();
  Program narrow;
  narrow.is_i386 = true;
  EXPECT_THAT(make_plan({}, system, narrow).obstacles, ElementsAre(HasSubstr("no 32-bit libraries")));
  system.has_i386_libraries = true;
  const Plan plan = make_plan(Route::kDriver, system, narrow);
  EXPECT_EQ(plan.route, Route::kPreload);
  EXPECT_THAT(plan.obstacles, ElementsAre());
}

TEST(Plan, ThePreloadWhereTheDriverWouldSendWholeFrames) {
  System system{"", ServerGlx::kNotExamined, true};
  system.shares_memory_by_number = false;
  EXPECT_EQ(make_plan({}, system, {}).route, Route::kPreload);
  system.glx = ServerGlx::kUsable;
  EXPECT_THAT(make_plan(Route::kDriver, system, {}).obstacles, ElementsAre());
}

TEST(Plan, OnlyAnEglProgramCanDoWithoutADisplay) {
  Program program;
  EXPECT_THAT(make_plan({}, {"no display", ServerGlx::kAbsent, false}, program).obstacles, ElementsAre("no display"));
  program.links_egl = true;
  EXPECT_THAT(make_plan({}, {"no display", ServerGlx::kAbsent, false}, program).obstacles, ElementsAre());
}

TEST(ElfFile, ReadsThisProgramAndSurvivesEveryTruncationOfIt) {
  const ElfFile self = read_elf("/proc/self/exe").value_or(ElfFile{});
  EXPECT_TRUE(self.has_interpreter);
  EXPECT_THAT(self.needed, testing::Contains("libc.so.6"));

  const std::string path = testing::TempDir() + "truncated-" + std::to_string(getpid());
  std::filesystem::copy_file("/proc/self/exe", path);
  for (int size = 2000; size >= 0; size -= 25) {
    std::filesystem::resize_file(path, size);
    EXPECT_THAT(read_elf(path).value_or(ElfFile{}).needed, ElementsAre());
  }
  std::filesystem::remove(path);
}

}  // namespace
}  // namespace rasterpos::launcher
