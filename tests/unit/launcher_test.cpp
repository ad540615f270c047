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
  EXPECT_EQ(parsed.bitmap_scale, "2");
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

TEST(Arguments, IndexModeAndEnv) {
  EXPECT_EQ(parse({"--index-mode", "off", "x"}).index_mode, "off");
  EXPECT_EQ(parse({"--index-mode=on", "--env"}).error, "");
  EXPECT_THAT(parse({"--index-mode", "yes", "x"}).error, HasSubstr("on, off or auto"));
  EXPECT_THAT(parse({"--index-mode=on", "--driver", "x"}).error, HasSubstr("no colour-index mode"));
  EXPECT_THAT(parse({"--env", "x"}).error, HasSubstr("no program"));
  EXPECT_THAT(parse({"--env", "--headless"}).error, HasSubstr("--headless needs a program"));
}

TEST(Plan, TheVendorUnlessLibGlCannotLoadOne) {
  const LibGl bundled{LibGl::kOther, "its own"};
  const LibGl absent{LibGl::kUnusable, "none"};
  EXPECT_EQ(make_plan({}, {}, {}, true).route, Route::kVendor);
  for (const LibGl& libgl : {bundled, absent}) {
    const Plan plan = make_plan({}, {}, libgl, true);
    EXPECT_EQ(plan.route, Route::kPreload);
    EXPECT_EQ(plan.replaces_libgl, libgl.kind == LibGl::kUnusable);
    EXPECT_THAT(make_plan(Route::kDriver, {}, libgl, true).obstacles, ElementsAre(HasSubstr(libgl.description)));
  }
  EXPECT_EQ(make_plan({}, {}, absent, /*may_open_windows=*/false).route, Route::kVendor);
}

TEST(Plan, A32BitProgramHasOnlyThePreload) {
  Program narrow;
  narrow.is_i386 = true;
  const Plan plan = make_plan(Route::kDriver, narrow, {}, true);
  EXPECT_EQ(plan.route, Route::kPreload);
  EXPECT_TRUE(plan.replaces_libgl);
}

TEST(ElfFile, ReadsThisProgramAndSurvivesEveryTruncationOfIt) {
  const ElfFile self = read_elf("/proc/self/exe").value_or(ElfFile{});
  EXPECT_TRUE(self.has_interpreter);
  EXPECT_THAT(self.needed, testing::Contains("libc.so.6"));

  const std::string path = testing::TempDir() + "truncated-" + std::to_string(getpid());
  std::filesystem::copy_file(std::filesystem::read_symlink("/proc/self/exe"), path);
  for (int size = 2000; size >= 0; size -= 25) {
    std::filesystem::resize_file(path, size);
    EXPECT_THAT(read_elf(path).value_or(ElfFile{}).needed, ElementsAre());
  }
  std::filesystem::remove(path);
}

}  // namespace
}  // namespace rasterpos::launcher
