#include <gtest/gtest.h>

#include "kernels/position/clip.h"
#include "kernels/position/text_scale.h"
#include "kernels/position/viewport.h"

namespace rasterpos {
namespace {

Containment where(const Vec4& clip, const ViewVolume& volume = {}, float terms = 1) {
  return locate(clip, {terms, terms, terms, 1}, volume);
}

TEST(Clip, TheBoundaryAndItsRoundingErrorAreInside) {
  EXPECT_EQ(where({2, -2, 2, 2}), Containment::kInside);
  EXPECT_EQ(where({std::nextafter(1.0F, 2.0F), 0, 0, 1}), Containment::kInside);
  EXPECT_EQ(where({1.00001F, 0, 0, 1}), Containment::kBeside);
  EXPECT_EQ(where({1.00001F, 0, 0, 1}, {}, 100), Containment::kInside);
  EXPECT_EQ(where({1.001F, 0, 0, 1}, {}, 1e20F), Containment::kBeside);
}

TEST(Clip, EachDepthPlaneCanBeMovedOrWaived) {
  EXPECT_EQ(where({5, 0, 2, 1}), Containment::kOutside);
  EXPECT_EQ(where({0, 0, 2, 1}, {.clips_far = false}), Containment::kInside);
  EXPECT_EQ(where({0, 0, -2, 1}, {.clips_far = false}), Containment::kOutside);
  EXPECT_EQ(where({0, 0, -0.5, 1}, {.depth_zero_to_one = true}), Containment::kOutside);
}

TEST(Clip, NothingAdmitsAPointThatHasNoPlace) {
  for (const Vec4& clip : {Vec4{0, 0, 0, 0}, {0, 0, 0, -1}, {NAN, 0, 0, 1}, {0, 0, INFINITY, 1}, {0, 0, 0, INFINITY}}) {
    EXPECT_EQ(where(clip, {false, false, false}), Containment::kOutside);
  }
}

TEST(Clip, OnlyEnabledDistancesCount) {
  const std::array<float, 3> distances{0, -1, NAN};
  EXPECT_TRUE(inside_distances(distances, 0b1001));
  EXPECT_FALSE(inside_distances(distances, 0b010));
  EXPECT_FALSE(inside_distances(distances, 0b100));
}

TEST(Viewport, MapsAndKeepsWAndClampsToAReversedRange) {
  const Viewport viewport{{50, -20, -0.25}, {60, 20, 0.5}, {0.75, 0.25}};
  EXPECT_EQ(to_window({1, 1, 1, 2}, viewport), (Vec4{85, 10, 0.375, 2}));
  EXPECT_EQ(to_window({0, 0, 9, 2}, viewport)[2], 0.25);
  EXPECT_EQ(viewport.depth.map(-3), 0.75);
}

class TextScaleTest : public testing::Test {
 protected:
  float glyph() {
    scale_.before_glyph(position_.data(), {}, {});
    const float drawn_at = position_[0];
    scale_.after_glyph(position_.data(), 10, 0);
    return drawn_at;
  }
  float image() {
    scale_.before_image(position_.data());
    return position_[0];
  }
  void move(float x, bool from_list) { scale_.empty_bitmap(position_.data(), x, 0, from_list); }

  TextScale scale_{2};
  std::array<float, 4> position_{};
};

TEST_F(TextScaleTest, AMoveBetweenGlyphsGrows) {
  glyph();
  move(5, false);
  EXPECT_EQ(glyph(), 30);
}

TEST_F(TextScaleTest, BeforeTheFirstGlyphOnlyAListedSpaceGrows) {
  move(100, false);
  move(5, true);
  EXPECT_EQ(position_[0], 105);
  EXPECT_EQ(glyph(), 110);
}

TEST_F(TextScaleTest, AMoveBeforeAnImageNeverGrows) {
  move(5, true);
  EXPECT_EQ(image(), 5);
  glyph();
  move(7, false);
  EXPECT_EQ(image(), 32);
}

TEST_F(TextScaleTest, ARestoredPositionEndsTheText) {
  glyph();
  move(7, false);
  position_ = {3, 0};
  EXPECT_EQ(image(), 3);
}

}  // namespace
}  // namespace rasterpos
