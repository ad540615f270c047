#include "kernels/pixels/placement.h"

#include <gtest/gtest.h>

#include <climits>

#include "kernels/pixels/image.h"

namespace rasterpos {
namespace {

constexpr Rect kWindow{0, 0, 100, 100};

TEST(Placement, ACentreOnTheLowEdgeBelongsToThePixelAbove) {
  const Placement placement{{0.5, 2, 0, 3}, {10.5, -2, 0, 3}};
  EXPECT_EQ(placement.covered(kWindow), (Rect{0, 4, 6, 10}));
  EXPECT_EQ(placement.x.source(2), 1);
  EXPECT_EQ(placement.y.source(8), 0);
  EXPECT_EQ(placement.y.source(7), 1);
}

TEST(Placement, TrimmingKeepsWhatIsVisibleAndLittleElse) {
  const Placement placement{{-1000.25, 10, 5, 1000}, {500, -1, 0, 1000}};
  const Placement trimmed = placement.trimmed(kWindow);
  EXPECT_EQ(trimmed.x.count, 11);
  EXPECT_EQ(trimmed.y.count, 100);
  EXPECT_EQ(trimmed.covered(kWindow), kWindow);
  EXPECT_EQ(trimmed.x.first + trimmed.x.source(99), placement.x.first + placement.x.source(99));
}

TEST(Placement, ABitmapForgivesOnlyRoundingError) {
  EXPECT_EQ(bitmap_corner(9.99999F, 0, 100), 10);
  EXPECT_EQ(bitmap_corner(9.999F, 0, 100), 9);
  EXPECT_EQ(bitmap_corner(0.25, 0.5, 100), -1);
}

TEST(Measure, AnImageBeyondTheAddressSpaceHasNoExtent) {
  EXPECT_FALSE(measure(INT_MAX, INT_MAX, {4}, {}));
  EXPECT_FALSE(measure(1, 1, {16}, {.row_length = INT_MAX, .skip_rows = INT_MAX}));
  EXPECT_EQ(measure(INT_MAX, 1, {}, {.skip_pixels = INT_MAX}).value_or(Extent{}).end, 1 << 29);
}

}  // namespace
}  // namespace rasterpos
