// What has been measured of the way to an X server, and what follows from that for frames.
#pragma once

#include <array>
#include <chrono>
#include <cstdint>
#include <optional>

namespace rasterpos::wire {

using Clock = std::chrono::steady_clock;
using Seconds = std::chrono::duration<double>;

// On the first, the time to plan and to draw counts as much as bytes do. On the second each byte takes as long as any
// other. On the third, as under ssh -C, what counts is the size after deflating.
enum class LinkKind : uint8_t { kFast, kSlow, kCompressing };

// Whether a link that takes this long for so many zeros either compresses them or is very fast.
bool are_zeros_free(size_t bytes, Seconds taken);

class Link {
 public:
  // A frame's cost is an estimate of the bytes that this kind of link carries for it.
  struct Load {
    size_t bytes = 0;
    size_t cost = 0;
  };

  void note_round_trip(Seconds taken) { round_trip_ = std::min(round_trip_, taken); }
  [[nodiscard]] Seconds round_trip() const { return round_trip_; }
  [[nodiscard]] LinkKind kind() const;

  // Whether to time some zeros before a frame of this size. Call it for each frame.
  bool wants_zeros_before(size_t bytes);
  void note_zeros(size_t bytes, Seconds taken);

  // The link was busy with the load for no longer than `taken`, and if `is_precise` for about that long.
  void note_arrival(const Load& load, Seconds taken, bool is_precise, Clock::time_point now);
  // Whether too little is known to tell if frames are too slow.
  [[nodiscard]] bool wants_first_rates() const { return are_zeros_free_ != false && rate_count_ < 2; }
  [[nodiscard]] bool is_measurement_due(Clock::time_point now) const;

  // 0 while nothing is known.
  [[nodiscard]] Seconds time_for(size_t cost) const;
  // Whether fewer than ten such frames would come in a second.
  [[nodiscard]] bool is_too_slow_for(size_t cost) const;
  // What a rough frame may cost, and a part of the exact picture that follows it.
  [[nodiscard]] size_t rough_budget() const;
  [[nodiscard]] size_t slice_budget() const;

 private:
  // The best of the last few, as a busy machine makes a link seem slower but never faster.
  [[nodiscard]] double rate() const;
  [[nodiscard]] bool is_near() const;
  void add_rate(double rate) { rates_[rate_count_++ % rates_.size()] = rate; }

  Seconds round_trip_ = Seconds::max();
  std::optional<bool> are_zeros_free_;
  size_t bytes_before_zeros_ = 0;
  bool has_carried_slowly_ = false;
  bool has_taken_long_ = false;
  // In cost for each second.
  std::array<double, 3> rates_{};
  size_t rate_count_ = 0;
  Clock::time_point last_measurement_;
};

}  // namespace rasterpos::wire
