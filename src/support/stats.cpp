#include "support/stats.h"

#include <unistd.h>

#include <cinttypes>

#include "support/forks.h"

namespace rasterpos {
namespace {

constexpr std::array kCounterNames{
    "positions",       "positions-drawn", "positions-clipped", "bitmaps",     "bitmaps-direct",
    "bitmaps-empty",   "images",          "images-direct",     "copies",      "copies-direct",
    "vertex-compiles", "quad-batches",    "queue-flushes",     "large-draws", "large-draws-packed",
    "pass-triangles",
};
constexpr std::array kDeclineNames{
    "none",        "nofast",       "vertex-shader", "lighting",     "texgen",      "fragment-shader",
    "texturing",   "fog",          "color-sum",     "stencil-test", "blend-mode",  "query",
    "multisample", "draw-buffers", "color-format",  "depth-format", "depth-image",
};
constexpr std::array kFormNames{"images", "fills", "runs", "bitmaps", "rough", "ink", "other"};
static_assert(kFormNames.size() == static_cast<size_t>(Form::kEnd));
static_assert(kCounterNames.size() == Counters::kCounters);
static_assert(kCounterNames.size() + kDeclineNames.size() == Counters::kSlots);

// All constant-initialised and without destructors, so that they outlive every context.
ForkSafeMutex registry_mutex;
Counters* living = nullptr;
std::array<uint64_t, Counters::kSlots> destroyed_totals{};
std::atomic<uint64_t> frames = 0;
std::atomic<uint64_t> frame_bytes = 0;
std::atomic<uint64_t> round_trips = 0;
std::atomic<uint64_t> rough_frames = 0;
std::atomic<uint64_t> dropped_frames = 0;
std::array<std::atomic<uint64_t>, kFormNames.size()> form_bytes{};
std::atomic<pid_t> reporting_process = 0;

[[gnu::destructor]] void report_if_asked() {
  if (reporting_process == getpid()) Counters::report(stderr);
}

}  // namespace

Counters::Counters() {
  const std::scoped_lock lock(registry_mutex);
  next_ = living;
  living = this;
}

Counters::~Counters() {
  const std::scoped_lock lock(registry_mutex);
  for (size_t slot = 0; slot < kSlots; ++slot) destroyed_totals[slot] += slots_[slot];
  Counters** link = &living;
  while (*link != this) link = &(*link)->next_;
  *link = next_;
}

void Counters::report(std::FILE* out) {
  const std::scoped_lock lock(registry_mutex);
  const auto total = [](size_t slot) {
    uint64_t sum = destroyed_totals[slot];
    for (const Counters* counters = living; counters; counters = counters->next_) sum += counters->slots_[slot];
    return sum;
  };
  const auto print = [&](const char* kind, const char* name, uint64_t count) {
    std::fprintf(out, "rasterpos: %s%s %" PRIu64 "\n", kind, name, count);
  };
  constexpr auto kAlwaysReported = static_cast<size_t>(Counter::kLargeDraws);
  for (size_t slot = 0; slot < kAlwaysReported; ++slot) print("", kCounterNames[slot], total(slot));
  print("", "frames", frames);
  print("", "frame-bytes", frame_bytes);
  print("", "round-trips", round_trips);
  if (rough_frames != 0) print("frames-", "rough", rough_frames);
  if (dropped_frames != 0) print("frames-", "dropped", dropped_frames);
  for (size_t form = 0; form < kFormNames.size(); ++form) {
    if (form_bytes[form] != 0) print("frame-bytes-", kFormNames[form], form_bytes[form]);
  }
  for (size_t slot = kAlwaysReported; slot < kCounters; ++slot) {
    if (total(slot) != 0) print("", kCounterNames[slot], total(slot));
  }
  for (size_t slot = kCounters; slot < kSlots; ++slot) {
    if (total(slot) != 0) print("declined-", kDeclineNames[slot - kCounters], total(slot));
  }
}

void count_traffic(const Traffic& traffic) {
  frames += traffic.frames;
  frame_bytes += traffic.bytes;
  round_trips += traffic.round_trips;
  rough_frames += traffic.rough_frames;
  dropped_frames += traffic.dropped_frames;
  for (size_t form = 0; form < form_bytes.size(); ++form) form_bytes[form] += traffic.form_bytes[form];
}

void report_stats_at_exit() { reporting_process = getpid(); }

}  // namespace rasterpos
