#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <thread>

#include "support/allocation.h"
#include "support/options.h"
#include "support/pacing.h"
#include "support/stats.h"

namespace rasterpos {
namespace {

using testing::HasSubstr;

template <class Print>
std::string printed_by(Print print) {
  char* text = nullptr;
  size_t length = 0;
  std::FILE* stream = open_memstream(&text, &length);
  print(stream);
  std::fclose(stream);
  return Allocation<char>(text).get();
}

TEST(Pacing, OnlyAnEarlyFrameWaits) {
  using std::chrono::milliseconds;
  const SwapTime last(milliseconds(1000));
  EXPECT_EQ(time_of_swap(last, last + milliseconds(1), 2, 8), last + milliseconds(250));
  EXPECT_EQ(time_of_swap(last, last + milliseconds(251), 2, 8), last + milliseconds(251));
  EXPECT_EQ(time_of_swap({}, last, 1000, 8), last);
}

Options parse(const char* debug, const char* keep_edge_labels, const char* bitmap_scale, std::FILE* messages) {
  return parse_options({.debug = {kDebugVariable, debug},
                        .keep_edge_labels = {kKeepEdgeLabelsVariable, keep_edge_labels},
                        .bitmap_scale = {kBitmapScaleVariable, bitmap_scale}},
                       messages);
}

TEST(Options, TheScaleOfAScreenIsItsDpiOver96ToTheNearest) {
  for (const auto& [dpi, scale] :
       {std::pair("72", 1), {"143.9", 1}, {"144", 2}, {"192", 2}, {"288", 3}, {"9999", 8}, {"-5", 1}, {"high", 1}})
    EXPECT_EQ(bitmap_scale_for(std::string("Xcursor.size:\t480\nXft.dpi:\t") + dpi + "\nXft.rgba:\trgb\n"), scale)
        << dpi;
  EXPECT_EQ(bitmap_scale_for("XTerm.Xft.dpi:\t192\n"), 1);
}

TEST(Options, GoodValuesAreTakenInSilence) {
  Options parsed;
  EXPECT_EQ(printed_by([&](std::FILE* out) { parsed = parse(",nofast, stats,", "1", "8", out); }), "");
  EXPECT_TRUE(parsed.stats && parsed.keep_edge_labels && !parsed.stock && !parsed.switches.random_scenes);
  EXPECT_EQ(parsed.switches.shortcuts_off, ~uint64_t{0});
  EXPECT_EQ(parsed.bitmap_scale, 8);
}

TEST(Options, AFlagTurnsOffOnlyItsShortcut) {
  const auto switches = parse("nosmalldraws,randomscenes,nosparecore", "", "", stderr).switches;
  EXPECT_EQ(switches.shortcuts_off, uint64_t{1} << RASTERPOS_SMALL_DRAWS | uint64_t{1} << RASTERPOS_SPARE_CORE);
  EXPECT_TRUE(switches.random_scenes);
}

TEST(Options, BadValuesAreNamedAndIgnored) {
  Options parsed;
  const std::string messages = printed_by([&](std::FILE* out) { parsed = parse("stocky", "yes", "9", out); });
  EXPECT_THAT(messages, testing::AllOf(HasSubstr("'stocky'"), HasSubstr("LABELS=yes"), HasSubstr("SCALE=9")));
  EXPECT_FALSE(parsed.stock || parsed.keep_edge_labels);
  EXPECT_EQ(parsed.bitmap_scale, 1);
}

TEST(Stats, SumsOverLivingAndDestroyedContextsOnAnyThread) {
  const auto report = [] { return printed_by(Counters::report); };
  Counters living;
  living.count(Counter::kBitmaps);
  {
    const auto count_some = [] {
      Counters passing;
      for (int i = 0; i < 1000; ++i) passing.count(Counter::kBitmaps);
      EXPECT_TRUE(passing.declined(Decline::kFog));
      EXPECT_FALSE(passing.declined(Decline::kNone));
    };
    const std::jthread first(count_some);
    const std::jthread second(count_some);
    EXPECT_THAT(report(), HasSubstr("rasterpos: positions 0\n"));
  }
  EXPECT_THAT(report(), testing::AllOf(HasSubstr("rasterpos: bitmaps 2001\n"),
                                       testing::EndsWith("0\nrasterpos: declined-fog 2\n")));
}

}  // namespace
}  // namespace rasterpos
