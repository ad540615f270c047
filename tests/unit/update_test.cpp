// What is sent over a slow link must give the server exactly the next picture, in few bytes.
// Before Xlib, whose macros take some of its names.
#include <gtest/gtest.h>

#include "frontends/wire/bitmap_format.h"
#include "frontends/wire/scroll.h"
#include "support/random.h"

namespace rasterpos::wire {
namespace {

PixelFormat format_of(int depth, int pixel_bytes, bool high_byte_first = false) {
  return {depth, pixel_bytes, 4, high_byte_first};
}

class Screen {
 public:
  Screen(const PixelFormat& format, int width, int height)
      : format_(format), whole_{0, 0, width, height}, bytes_(format.row_bytes(width) * height) {}

  [[nodiscard]] Image image() {
    return {{bytes_.data(), static_cast<ptrdiff_t>(format_.row_bytes(whole_.x1))}, format_};
  }
  [[nodiscard]] const Rect& whole() const { return whole_; }
  [[nodiscard]] uint32_t at(int x, int y) { return format_.pixel_at(image().at(x, y)); }

  void paint(const Rect& area, auto pixel_at) {
    const Rect inside = intersect(area, whole_);
    for (int y = inside.y0; y < inside.y1; ++y) {
      for (int x = inside.x0; x < inside.x1; ++x) {
        const uint32_t pixel = pixel_at(x, y);
        for (int byte = 0; byte < format_.pixel_bytes; ++byte)
          image().at(x, y)[format_.high_byte_first ? format_.pixel_bytes - 1 - byte : byte] = pixel >> 8 * byte & 0xff;
      }
    }
  }

  // As an X server would.
  void apply(const Update& update, Screen& next) {
    for (const Rect& area : update.images) paint(area, [&](int x, int y) { return next.at(x, y); });
    for (const auto& fill : update.fills) {
      for (const Rect& area : fill.second) paint(area, [&](int /*x*/, int /*y*/) { return fill.first; });
    }
    for (const auto& each : update.marks) {
      for (const Rect& run : each.second.runs) paint(run, [&](int x, int y) { return at(x, y) ^ each.first; });
      for (const Layer& layer : each.second.layers) {
        const Rect& cell = layer.cell;
        paint({cell.x0, cell.y0, cell.x0 + kCellSize, cell.y0 + kCellSize},
              [&](int x, int y) { return at(x, y) ^ (layer.rows[y - cell.y0] >> (x - cell.x0) & 1) * each.first; });
      }
    }
  }

  [[nodiscard]] int differences_from(Screen& other) {
    int count = 0;
    for_each_piece(whole_, 1, 1, [&](const Rect& pixel) {
      return count += at(pixel.x0, pixel.y0) != other.at(pixel.x0, pixel.y0) ? 1 : 0, true;
    });
    return count;
  }

 private:
  PixelFormat format_;
  Rect whole_;
  std::vector<uint8_t> bytes_;
};

uint32_t noise(int x, int y) {
  const uint32_t mixed = (static_cast<uint32_t>(x) * 0x9e3779b1 ^ static_cast<uint32_t>(y) * 0x85ebca77) * 0xc2b2ae3d;
  return mixed ^ mixed >> 15;
}

Rect any_part(support::Random& random, const Rect& whole) {
  const int x = random.between(0, whole.x1 - 1);
  const int y = random.between(0, whole.y1 - 1);
  return {x, y, random.between(x + 1, whole.x1), random.between(y + 1, whole.y1)};
}

void scribble(support::Random& random, Screen& picture, const Rect& area) {
  const uint32_t color = noise(random.between(0, 9), 1);
  const int kind = random.between(0, 4);
  const int density = random.pick({2, 7, 90});
  picture.paint(area, [&](int x, int y) {
    switch (kind) {
      case 0: return color;
      case 1: return noise(x, y) % density == 0 ? color : picture.at(x, y);
      case 2: return noise(x, y) % density == 0 ? noise(y, x) : picture.at(x, y);
      case 3: return static_cast<uint32_t>(x + y) / 3 % 256 * 0x010101;
      default: return noise(x, y) ^ color;
    }
  });
}

TEST(Update, GivesExactlyTheNextPicture) {
  for (unsigned seed = 0; seed < 120; ++seed) {
    support::Random random(seed);
    const PixelFormat format = random.pick({format_of(24, 4), format_of(32, 4), format_of(24, 4, true),
                                            format_of(24, 3), format_of(15, 2), format_of(8, 1)});
    Screen next(format, random.between(1, 150), random.between(1, 100));
    Screen server = next;
    for (int frame = 0; frame < 5; ++frame) {
      const Rect area = random.one_in(2) ? next.whole() : any_part(random, next.whole());
      for (int i = 0; i < 3; ++i) scribble(random, next, intersect(area, any_part(random, next.whole())));
      const Image shown = server.image();
      const bool is_known = !random.one_in(4);
      if (!is_known) scribble(random, server, area);
      server.apply(plan_update(next.image(), is_known ? &shown : nullptr, area,
                               random.pick({LinkKind::kFast, LinkKind::kSlow, LinkKind::kCompressing})),
                   next);
      ASSERT_EQ(server.differences_from(next), 0) << "seed " << seed;
    }
  }
}

// As a share of the plain image's bytes.
double cost_of(auto pixel_at, LinkKind link) {
  Screen shown(format_of(24, 4), 320, 320);
  Screen next = shown;
  next.paint(next.whole(), pixel_at);
  const Image old = shown.image();
  return static_cast<double>(plan_update(next.image(), &old, next.whole(), link).bytes) / (4 * 320 * 320);
}

TEST(Update, CostsLittleForFewColoursAndNeverMuchMoreThanTheImage) {
  for (const LinkKind link : {LinkKind::kFast, LinkKind::kSlow, LinkKind::kCompressing}) {
    EXPECT_EQ(cost_of([](int /*x*/, int /*y*/) { return 0U; }, link), 0);
    EXPECT_LT(cost_of([](int /*x*/, int /*y*/) { return 0x123456U; }, link), 0.003);
    EXPECT_LT(cost_of([](int x, int y) { return (x + y) % 64 == 0 ? 0xffffffU : 0x123456; }, link), 0.025);
    EXPECT_LT(cost_of([](int x, int y) { return noise(x, y) % 2 * 0xabcdef; }, link), 0.045);
    EXPECT_LT(cost_of(noise, link), 1.01);
  }
  EXPECT_LT(cost_of([](int x, int y) { return noise(x, y) % 256 * 0x010101; }, LinkKind::kSlow), 0.32);
}

TEST(Scroll, IsFoundInEachDirectionAndLeavesOnlyTheNewEdge) {
  for (const Scroll& scroll : {Scroll{5, 0}, {0, -17}, {-kLongestScroll, 3}, {40, 40}}) {
    Screen shown(format_of(24, 4), 900, 600);
    Screen next = shown;
    shown.paint(shown.whole(), noise);
    next.paint(next.whole(), [&](int x, int y) { return noise(x - scroll.dx, y - scroll.dy); });
    const ScrolledUpdate plan = plan_with_scroll(next.image(), shown.image(), next.whole(), LinkKind::kSlow, false);
    ASSERT_EQ(plan.scroll, scroll);
    EXPECT_LT(plan.update.bytes, 5 * (next.whole().pixels() - scroll.destination(next.whole()).pixels()));
    shown.apply(plan.update, next);
    EXPECT_EQ(shown.differences_from(next), 0);
    next.paint(next.whole(), [](int x, int y) { return noise(y, x); });
    EXPECT_EQ(find_scroll(next.image(), shown.image(), next.whole()), std::nullopt);
  }
}

TEST(BitmapFormat, StoresInEachOrderOfBitsAndBytes) {
  const auto stored = [](const BitmapFormat& format) {
    std::array<uint8_t, 4> bytes{};
    format.store(1U << 9, bytes.data());
    EXPECT_TRUE(format.is_set(bytes.data(), 9));
    return bytes;
  };
  using Bytes = std::array<uint8_t, 4>;
  EXPECT_EQ(stored({4, false, 0}), (Bytes{0, 0x02, 0, 0}));
  EXPECT_EQ(stored({4, true, 0}), (Bytes{0, 0x40, 0, 0}));
  EXPECT_EQ(stored({4, false, 3}), (Bytes{0, 0, 0x02, 0}));
  EXPECT_EQ(stored({2, true, 1}), (Bytes{0x40, 0, 0, 0}));
}

}  // namespace
}  // namespace rasterpos::wire
