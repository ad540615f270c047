// What is chosen for a link of a measured speed, and what a rough frame keeps.
#include "frontends/wire/rough.h"

#include <gtest/gtest.h>

namespace rasterpos::wire {
namespace {

using namespace std::chrono_literals;

constexpr Rect kWhole{0, 0, 650, 410};
constexpr PixelFormat kFormat{24};

uint32_t noise(int x, int y) {
  const uint32_t mixed = (static_cast<uint32_t>(x) * 0x9e3779b1 ^ static_cast<uint32_t>(y) * 0x85ebca77) * 0xc2b2ae3d;
  return (mixed ^ mixed >> 15) & 0xffffff;
}

uint32_t shading(int x, int y) { return (x / 4 << 16 | y / 3 << 8 | 90) + (noise(x, y) & 0x030303); }

class Scene {
 public:
  explicit Scene(auto pixel_at) {
    for (int y = 0; y < kWhole.y1; ++y) {
      for (int x = 0; x < kWhole.x1; ++x) kFormat.write_pixel(pixel_at(x, y), picture_.image().at(x, y));
    }
    for_each_cell(kWhole, [&](const Rect& cell) { cells_.push_back(cell); });
  }

  [[nodiscard]] Ink ink() const { return find_ink(picture_.image(), kWhole, cells_); }
  RoughUpdate plan(RoughPlanner& planner, size_t budget) const {
    return planner.plan(picture_.image(), cells_, LinkKind::kSlow, budget);
  }

 private:
  Picture picture_{kFormat, kWhole};
  std::vector<Rect> cells_;
};

bool is_letter(int x, int y) { return y % 50 < 11 && x % 90 < 40 && (x % 7 == 0 || y % 50 % 5 == 0) && x % 7 < 5; }

TEST(Ink, IsEachPixelOfLabelsInManyColours) {
  const auto color_at = [](int x, int y) { return 0xff00f0U | (x / 90 + y / 50 * 8) << 8; };
  const Ink ink =
      Scene([&](int x, int y) { return is_letter(x, y) ? color_at(x, y) : shading(x, y) / 2 & 0x7f7f7f; }).ink();
  for (int y = 0; y < kWhole.y1; ++y) {
    for (int x = 0; x < kWhole.x1; ++x)
      ASSERT_TRUE(!is_letter(x, y) || (ink.covered.at(x, y)[y % kCellSize] >> x % kCellSize & 1) != 0)
          << x << ", " << y;
  }
  EXPECT_LT(ink.bytes, kWhole.pixels() / 5);
}

TEST(Ink, IsNotFoundInShadingOrInNoise) {
  EXPECT_EQ(Scene(shading).ink().bytes, 0);
  EXPECT_EQ(Scene(noise).ink().bytes, 0);
  EXPECT_EQ(Scene([](int x, int y) { return noise(x, y) % 256 * 0x010101; }).ink().bytes, 0);
}

TEST(RoughPlanner, KeepsToItsBudgetAndUsesMuchOfIt) {
  for (const size_t budget : {10'000, 40'000, 150'000}) {
    RoughPlanner planner(kFormat, kWhole);
    const size_t cost = Scene(noise).plan(planner, budget).cost;
    EXPECT_LT(cost, budget * 5 / 4);
    EXPECT_GT(cost, budget / 3);
  }
}

TEST(RoughPlanner, LeavesInkOutOfTheSmallPicture) {
  RoughPlanner planner(kFormat, kWhole);
  const RoughUpdate update =
      Scene([](int x, int y) { return is_letter(x, y) ? 0xffffff : 0x102030; }).plan(planner, 40'000);
  for (int y = 1; y < kWhole.y1 / update.scale; ++y) {
    for (int x = 1; x < kWhole.x1 / update.scale; ++x) ASSERT_EQ(kFormat.pixel_at(planner.small().at(x, y)), 0x102030);
  }
}

Link distant_link() {
  Link link;
  link.note_round_trip(30ms);
  return link;
}

TEST(Link, TellsItsKindByTheTimeOfZeros) {
  Link link = distant_link();
  EXPECT_FALSE(link.wants_zeros_before(50'000));
  EXPECT_TRUE(link.wants_zeros_before(500'000));
  link.note_zeros(250'000, 2ms);
  EXPECT_EQ(link.kind(), LinkKind::kCompressing);
  EXPECT_FALSE(link.wants_zeros_before(500'000));
  link.note_zeros(250'000, 100ms);
  EXPECT_EQ(link.kind(), LinkKind::kSlow);
  EXPECT_FALSE(link.is_too_slow_for(240'000));
  EXPECT_TRUE(link.is_too_slow_for(260'000));
}

TEST(Link, OnThisMachineIsTestedOnlyIfItTurnsOutSlow) {
  Link link;
  link.note_round_trip(100us);
  link.note_arrival({1'000'000, 500'000}, 3ms, true, {});
  EXPECT_FALSE(link.wants_zeros_before(1'000'000));
  EXPECT_EQ(link.kind(), LinkKind::kFast);
  link.note_arrival({1'000'000, 500'000}, 90ms, true, {});
  EXPECT_TRUE(link.wants_zeros_before(1'000'000));
}

TEST(Link, IsNotTooSlowAfterOneLateFrameButAfterThree) {
  Link link = distant_link();
  link.note_zeros(250'000, 2ms);
  const auto carry = [&](Seconds taken, bool is_precise = true) {
    link.note_arrival({900'000, 300'000}, taken, is_precise, {});
    return link.is_too_slow_for(300'000);
  };
  EXPECT_FALSE(carry(400ms));
  EXPECT_FALSE(carry(20ms));
  EXPECT_FALSE(carry(400ms));
  EXPECT_FALSE(carry(400ms));
  EXPECT_FALSE(carry(400ms, /*is_precise=*/false));
  EXPECT_TRUE(carry(400ms));
  EXPECT_FALSE(carry(20ms, /*is_precise=*/false));
}

}  // namespace
}  // namespace rasterpos::wire
