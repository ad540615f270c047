// Small patches that hold an edge are taken from all over the new picture. A few of them are looked for in the old one,
// and vote for each place where they are found. All of them then check the winner.
#include "frontends/wire/scroll.h"

namespace rasterpos::wire {
namespace {

constexpr int kPatchWidth = 12;
constexpr int kPatchHeight = 4;
constexpr size_t kVoters = 12;

std::vector<Rect> patches_with_edges(const Image& image, const Rect& area) {
  std::vector<Rect> patches;
  const Rect corners{area.x0, area.y0, area.x1 - kPatchWidth, area.y1 - kPatchHeight};
  for_each_piece(corners, 64, 29, [&](const Rect& piece) {
    for (int x = piece.x0; x < piece.x1; ++x) {
      if (image.format.pixel_at(image.at(x, piece.y0)) == image.format.pixel_at(image.at(x + 1, piece.y0))) continue;
      patches.push_back({x, piece.y0, x + kPatchWidth, piece.y0 + kPatchHeight});
      break;
    }
    return true;
  });
  return patches;
}

bool has_moved_by(const Scroll& scroll, const Rect& patch, const Image& next, const Image& shown, const Rect& area) {
  return intersect(patch, scroll.destination(area)) == patch && next.equals(shown, patch, scroll.dx, scroll.dy);
}

void apply(const Scroll& scroll, const Image& image, const Rect& area) {
  const Rect to = scroll.destination(area);
  for (int row = 0; row < to.height(); ++row) {
    const int y = scroll.dy > 0 ? to.y1 - 1 - row : to.y0 + row;
    std::memmove(image.at(to.x0, y), image.at(to.x0 - scroll.dx, y - scroll.dy), image.bytes_of(to.width()));
  }
}

class ScrollVotes {
 public:
  void vote_wherever_found(const Rect& patch, const Image& next, const Image& shown, const Rect& area) {
    const Rect corners = intersect({patch.x0 - kLongestScroll, patch.y0 - kLongestScroll, patch.x0 + kLongestScroll + 1,
                                    patch.y0 + kLongestScroll + 1},
                                   {area.x0, area.y0, area.x1 - kPatchWidth + 1, area.y1 - kPatchHeight + 1});
    uint64_t edge = 0;
    std::memcpy(&edge, next.at(patch.x0, patch.y0), sizeof edge);
    for (int y = corners.y0; y < corners.y1; ++y) {
      const uint8_t* pixel = shown.at(corners.x0, y);
      for (int x = corners.x0; x < corners.x1; ++x, pixel += shown.format.pixel_bytes) {
        if (std::memcmp(pixel, &edge, sizeof edge) == 0 && next.equals(shown, patch, patch.x0 - x, patch.y0 - y))
          vote({patch.x0 - x, patch.y0 - y});
      }
    }
  }

  [[nodiscard]] Scroll winner() const { return winner_; }
  [[nodiscard]] int most_votes() const { return most_votes_; }

 private:
  static constexpr int kSide = 2 * kLongestScroll + 1;

  // Of equals in a pattern that repeats, the shortest leaves least to be sent.
  void vote(const Scroll& scroll) {
    const auto length = [](const Scroll& of) { return std::abs(of.dx) + std::abs(of.dy); };
    const int votes = ++votes_[(scroll.dy + kLongestScroll) * kSide + scroll.dx + kLongestScroll];
    if (votes < most_votes_ || (votes == most_votes_ && length(scroll) >= length(winner_))) return;
    most_votes_ = votes;
    winner_ = scroll;
  }

  std::vector<uint8_t> votes_ = std::vector<uint8_t>(size_t{kSide} * kSide);
  int most_votes_ = 0;
  Scroll winner_;
};

}  // namespace

std::optional<Scroll> find_scroll(const Image& next, const Image& shown, const Rect& area) {
  std::vector<Rect> patches = patches_with_edges(next, area);
  const size_t unmoved = std::erase_if(patches, [&](const Rect& patch) { return next.equals(shown, patch); });
  if (patches.size() < std::max(kVoters, unmoved)) return std::nullopt;

  ScrollVotes votes;
  for (size_t voter = 0; voter < kVoters; ++voter) {
    // In an order that spreads the first few over the picture.
    const size_t place = (5 * voter + kVoters / 2) % kVoters;
    votes.vote_wherever_found(patches[(2 * place + 1) * patches.size() / (2 * kVoters)], next, shown, area);
    const auto agrees = [&](const Rect& patch) { return has_moved_by(votes.winner(), patch, next, shown, area); };
    if (votes.most_votes() < 2 && voter >= kVoters / 3) break;
    if (votes.most_votes() >= 3 && 2 * static_cast<size_t>(std::ranges::count_if(patches, agrees)) > patches.size())
      return votes.winner();
  }
  return std::nullopt;
}

ScrolledUpdate plan_with_scroll(const Image& next, const Image& shown, const Rect& area, LinkKind link,
                                bool is_likely) {
  const size_t worth_looking = link == LinkKind::kFast ? 256 << 10 : 8 << 10;
  ScrolledUpdate plan;
  if (is_likely) plan.scroll = find_scroll(next, shown, area);
  if (!plan.scroll) plan.update = plan_update(next, &shown, area, link);
  if (!is_likely && plan.update.bytes > worth_looking) plan.scroll = find_scroll(next, shown, area);
  if (!plan.scroll) return plan;
  apply(*plan.scroll, shown, area);
  plan.update = plan_update(next, &shown, area, link);
  return plan;
}

}  // namespace rasterpos::wire
