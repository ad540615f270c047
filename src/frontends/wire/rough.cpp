#include "frontends/wire/rough.h"

#include <cassert>

namespace rasterpos::wire {
namespace {

constexpr std::array kScales{2, 3, 4, 6, 8, 12, 16};

// Without the ink, which would otherwise get a halo, unless there is nothing else.
uint32_t mean_of(const Image& image, const Rect& square, const Grid<Row>& ink) {
  constexpr uint32_t kEvenBytes = 0x00ff00ff;
  static_assert(kScales.back() * kScales.back() * 0xff <= 0xffff, "two sums share a word");
  uint32_t even = 0;
  uint32_t odd = 0;
  uint32_t count = 0;
  uint32_t word = 0;
  for (int y = square.y0; y < square.y1; ++y) {
    const uint8_t* pixel = image.at(square.x0, y);
    for (int x = square.x0; x < square.x1; ++x, pixel += sizeof word) {
      std::memcpy(&word, pixel, sizeof word);
      if ((ink.at(x, y)[y % kCellSize] >> (x % kCellSize) & 1) != 0) continue;
      even += word & kEvenBytes;
      odd += word >> 8 & kEvenBytes;
      ++count;
    }
  }
  if (count == 0) return word;
  const auto mean = [&](uint32_t sum) { return (sum + count / 2) / count; };
  return mean(even & 0xffff) | mean(odd & 0xffff) << 8 | mean(even >> 16) << 16 | mean(odd >> 16) << 24;
}

}  // namespace

RoughPlanner::RoughPlanner(const PixelFormat& format, const Rect& whole)
    : whole_(whole), shown_(format, small_area(whole)), next_(format, small_area(whole)) {
  assert(can_plan(format));
}

// A scale that still does stays, as the picture would flicker between two.
void RoughPlanner::choose_scale(int64_t pixels, size_t budget) {
  const auto share_of_budget = [&](int scale) {
    return pixel_cost_ * static_cast<double>(pixels) / (scale * scale) / static_cast<double>(budget);
  };
  if (scale_ != 0 && share_of_budget(scale_) > 0.35 && share_of_budget(scale_) < 1.15) return;
  scale_ = *std::find_if(kScales.begin(), kScales.end() - 1, [&](int scale) { return share_of_budget(scale) <= 1; });
}

void RoughPlanner::shrink(const Image& next, const Ink& ink, std::span<const Rect> areas) {
  const Rect all = small_area(whole_);
  std::vector<bool> is_made(all.pixels());
  const auto side_of = [&](int place, int size) {
    return std::pair(std::clamp((place - 1) * scale_, 0, size - 1), std::clamp(place * scale_, 1, size));
  };
  for (const Rect& area : areas) {
    // Those between whose centres the area's pixels lie.
    const auto first = [&](int pixel) { return (2 * pixel + 1 + scale_) / (2 * scale_); };
    const Rect read = intersect({first(area.x0), first(area.y0), first(area.x1 - 1) + 2, first(area.y1 - 1) + 2}, all);
    for (int y = read.y0; y < read.y1; ++y) {
      const auto [top, bottom] = side_of(y, whole_.y1);
      for (int x = read.x0; x < read.x1; ++x) {
        auto made = is_made[static_cast<size_t>(y) * all.x1 + x];
        if (made) continue;
        made = true;
        const auto [left, right] = side_of(x, whole_.x1);
        const uint32_t mean = mean_of(next, {left, top, right, bottom}, ink.covered);
        std::memcpy(small().at(x, y), &mean, sizeof mean);
      }
    }
  }
}

RoughUpdate RoughPlanner::plan(const Image& next, std::span<const Rect> cells, LinkKind link, size_t budget) {
  assert(!cells.empty());
  RoughUpdate update;
  int64_t pixels = 0;
  for (const Rect& cell : cells) {
    append_joining(update.enlarged, cell);
    pixels += cell.pixels();
  }
  Ink ink = find_ink(next, whole_, cells);
  update.cost = cost_of_marks(ink.bytes, link);
  choose_scale(pixels, std::max(budget - std::min(budget, update.cost), budget / 3 + 1));
  update.scale = scale_;
  shrink(next, ink, update.enlarged);
  update.small = plan_update(small(), &shown_.image(), small_area(whole_), link);
  pixel_cost_ = std::max(static_cast<double>(update.small.cost) * scale_ * scale_ / static_cast<double>(pixels), 0.5);
  update.cost += update.small.cost;
  update.inks = std::move(ink.marks);
  return update;
}

void RoughPlanner::note_sent(const RoughUpdate& update) {
  for (const Rect& area : update.small.changed) shown_.image().copy_from(small(), area);
}

void RoughPlanner::discard(const RoughUpdate& update) {
  for (const Rect& area : update.small.changed) small().copy_from(shown_.image(), area);
}

}  // namespace rasterpos::wire
