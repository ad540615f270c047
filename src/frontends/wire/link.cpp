#include "frontends/wire/link.h"

#include <algorithm>

namespace rasterpos::wire {
namespace {

using namespace std::chrono_literals;

// Faster than Ethernet of 100 Mbit/s, and far slower than zlib on zeros.
constexpr double kFastBytesPerSecond = 15e6;
constexpr Seconds kLongestExactFrame = 100ms;
// The time of anything smaller is lost in the round trip's.
constexpr size_t kLeastTimedBytes = 4 << 10;
constexpr size_t kLargeFrameBytes = 128 << 10;

}  // namespace

bool are_zeros_free(size_t bytes, Seconds taken) {
  return static_cast<double>(bytes) > kFastBytesPerSecond * taken.count();
}

bool Link::is_near() const { return round_trip_ < 2ms; }

LinkKind Link::kind() const {
  if (are_zeros_free_ == false) return LinkKind::kSlow;
  if (is_near()) return LinkKind::kFast;
  return are_zeros_free_ ? LinkKind::kCompressing : LinkKind::kSlow;
}

// The zeros take about as long as two large frames, so a program that sends little is spared them.
bool Link::wants_zeros_before(size_t bytes) {
  if (are_zeros_free_.has_value() || (is_near() && !has_carried_slowly_)) return false;
  if (bytes >= kLargeFrameBytes / 8) bytes_before_zeros_ += bytes;
  return bytes >= kLargeFrameBytes || bytes_before_zeros_ >= 8 * kLargeFrameBytes;
}

void Link::note_zeros(size_t bytes, Seconds taken) {
  are_zeros_free_ = are_zeros_free(bytes, taken);
  // Costs may be in other units from now on.
  rates_ = {};
  rate_count_ = 0;
  if (!*are_zeros_free_) add_rate(static_cast<double>(bytes) / taken.count());
}

void Link::note_arrival(const Load& load, Seconds taken, bool is_precise, Clock::time_point now) {
  if (load.bytes < kLeastTimedBytes) return;
  const double least_rate = static_cast<double>(load.cost) / std::max<Seconds>(taken, 1ms).count();
  if (!is_precise && (rate_count_ == 0 || least_rate <= rate())) return;
  add_rate(least_rate);
  if (!is_precise) return;
  // No busy machine explains that, and a second measurement would take as long.
  if (taken > 1s && wants_first_rates()) add_rate(least_rate);
  last_measurement_ = now;
  has_taken_long_ |= taken > kLongestExactFrame;
  has_carried_slowly_ |= load.bytes >= kLargeFrameBytes && !are_zeros_free(load.bytes, taken);
}

bool Link::is_measurement_due(Clock::time_point now) const { return now - last_measurement_ > 2s; }

double Link::rate() const { return std::ranges::max(rates_); }

Seconds Link::time_for(size_t cost) const { return Seconds(rate_count_ == 0 ? 0 : static_cast<double>(cost) / rate()); }

// Where costs are only estimates, a frame must really have taken that long, and not just the first.
bool Link::is_too_slow_for(size_t cost) const {
  const bool is_certain = are_zeros_free_ == false || (has_taken_long_ && !wants_first_rates());
  return is_certain && time_for(cost) > kLongestExactFrame;
}

// Some 25 frames a second, or down to 12 where they would show too little.
size_t Link::rough_budget() const { return static_cast<size_t>(std::clamp(32e3, 0.035 * rate(), 0.08 * rate())); }

// Two are under way at a time. They keep the link busy, and hold up the next frame only briefly.
size_t Link::slice_budget() const {
  return std::max(kLeastTimedBytes, static_cast<size_t>(rate() * std::max<Seconds>(round_trip_, 25ms).count()));
}

}  // namespace rasterpos::wire
