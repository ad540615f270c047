#include <gtest/gtest.h>

#include "kernels/pixels/immediate.h"
#include "model/fake_scene.h"
#include "model/reference.h"
#include "model/scenario.h"
#include "support/random.h"

namespace model {
namespace {

TEST(Writers, EachInstructionSetAgreesWithTheReference) {
  for (const InstructionSet set : usable_instruction_sets()) {
    for (unsigned seed = 0; seed < 200; ++seed) {
      ASSERT_TRUE(agrees_with_reference(support::Random(seed).bytes(400), set, 0))
          << "set " << static_cast<int>(set) << ", seed " << seed;
    }
  }
}

// Under TSan this also shows that no writer touches a pixel of a neighbouring tile.
TEST(Writers, ThreadsThatShareTheTilesAgreeWithTheReference) {
  for (const InstructionSet set : usable_instruction_sets()) {
    for (unsigned seed = 0; seed < 20; ++seed) {
      ASSERT_TRUE(agrees_with_reference(support::Random(seed).bytes(4000), set, 4)) << "seed " << seed;
    }
  }
}

class QueueTest : public testing::Test {
 protected:
  bool push_xor_pixel(int x) {
    const Glyph glyph(image_, x, 0, 1);
    return queue_.push({{.combine = Combine::kLogicOp, .logic_op = 0b0110}, glyph.covered(canvas_.tile().owned)}, 0xff,
                       glyph);
  }

  const uint8_t bit_ = 0x80;
  const Image image_{.origin = &bit_, .stride = 1, .width = 1, .height = 1};
  Canvas canvas_{128, 1, false, DepthFormat::kNone, std::vector<uint8_t>(512), std::vector<uint8_t>(512)};
  FakeScene scene_{canvas_.tile(), 2};
  Queue<FakeScene> queue_{scene_, writers_for(usable_instruction_sets().back())};
};

TEST_F(QueueTest, SubmitsAtItsCapAndLosesNothing) {
  for (int i = 0; i < 50'001; ++i) ASSERT_TRUE(push_xor_pixel(63 + i % 2));
  scene_.finish();
  EXPECT_LE(scene_.most_bytes, kSceneBytes + 2 * sizeof(Command));
  EXPECT_EQ(canvas_.color[252], 0xff);
  EXPECT_EQ(canvas_.color[256], 0);
}

TEST_F(QueueTest, AFullSceneIsReplacedAndOnlyASecondRefusalFails) {
  ASSERT_TRUE(push_xor_pixel(0));
  scene_.refusals = 1;
  EXPECT_TRUE(push_xor_pixel(1));
  scene_.refusals = 2;
  EXPECT_FALSE(push_xor_pixel(2));
  scene_.finish();
  EXPECT_EQ((std::array{canvas_.color[0], canvas_.color[4], canvas_.color[8]}),
            (std::array<uint8_t, 3>{0xff, 0xff, 0}));
}

TEST(MovePixels, OverlapsInEveryDirectionAndRowOrder) {
  constexpr int kSide = 8;
  const auto before = support::Random(1).bytes(size_t{kSide} * kSide);
  for (int choice = 0; choice < 18; ++choice) {
    const int dx = choice % 3 - 1;
    const int dy = choice / 3 % 3 - 1;
    auto original = before;
    auto moved = before;
    const Surface was = upright(original.data(), kSide, kSide, choice >= 9);
    const Surface is = upright(moved.data(), kSide, kSide, choice >= 9);
    move_pixels({is.at(1, 1, 1), is.stride, 6, 6}, is.from(1 + dx, 1 + dy, 1), 1);
    for (int i = 0; i < 36; ++i)
      ASSERT_EQ(*is.at(1 + dx + i % 6, 1 + dy + i / 6, 1), *was.at(1 + i % 6, 1 + i / 6, 1)) << choice;
  }
}

TEST(Depth, EachFormatReachesBothEndsAndRoundsToNearest) {
  for (const DepthFormat format :
       {DepthFormat::kUnorm16, DepthFormat::kUnorm24Low, DepthFormat::kUnorm24High, DepthFormat::kUnorm32}) {
    EXPECT_EQ(encode_depth(NAN, format), 0);
    EXPECT_EQ(encode_depth(-1, format), 0);
    EXPECT_EQ(encode_depth(2, format), depth_bits(format));
  }
  EXPECT_EQ(encode_depth(0.25, DepthFormat::kUnorm16), 0x4000);
  EXPECT_EQ(encode_depth(0.25, DepthFormat::kUnorm24High), 0x40000000);
  EXPECT_EQ(encode_depth(-0.0F, DepthFormat::kFloat32), 0);
}

}  // namespace
}  // namespace model
