// The counters behind --stats.
#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <cstdio>

namespace rasterpos {

enum class Counter : uint8_t {
  kPositions,
  kPositionsDrawn,
  kPositionsClipped,
  kBitmaps,
  kBitmapsDirect,
  kBitmapsEmpty,
  kImages,
  kImagesDirect,
  kCopies,
  kCopiesDirect,
  kVertexCompiles,
  // Always 0. Scripts may look for its name.
  kQuadBatches,
  kQueueFlushes,
  // From here on they are reported only if they are not 0.
  kLargeDraws,
  kLargeDrawsPacked,
  kPassTriangles,
  kEnd,
};

// Why a fast path left a call to the general one.
enum class Decline : uint8_t {
  kNone,
  kNoFast,
  kVertexShader,
  kLighting,
  kTexgen,
  kFragmentShader,
  kTexturing,
  kFog,
  kColorSum,
  kStencilTest,
  kBlendMode,
  kQuery,
  kMultisample,
  kDrawBuffers,
  kColorFormat,
  kDepthFormat,
  kDepthImage,
  kEnd,
};

// One context's counts. Only its thread writes them; the report may read them from another.
class Counters {
 public:
  Counters();
  ~Counters();
  Counters(const Counters&) = delete;
  Counters& operator=(const Counters&) = delete;

  void count(Counter counter) { increment(static_cast<size_t>(counter)); }

  // Counts a reason, and says whether there was one.
  bool declined(Decline reason) {
    if (reason == Decline::kNone) return false;
    increment(kCounters + static_cast<size_t>(reason));
    return true;
  }

  // The sums over all contexts, living and destroyed.
  static void report(std::FILE* out);

  static constexpr size_t kCounters = static_cast<size_t>(Counter::kEnd);
  static constexpr size_t kSlots = kCounters + static_cast<size_t>(Decline::kEnd);

 private:
  void increment(size_t slot) {
    slots_[slot].store(slots_[slot].load(std::memory_order_relaxed) + 1, std::memory_order_relaxed);
  }

  std::array<std::atomic<uint64_t>, kSlots> slots_{};
  Counters* next_ = nullptr;
};

// What the bytes of frames are spent on where they go over the wire.
enum class Form : uint8_t { kImages, kFills, kRuns, kBitmaps, kRough, kInk, kOther, kEnd };

// What passes between GL and the X server, for the whole process.
struct Traffic {
  uint64_t frames = 0;
  uint64_t bytes = 0;
  uint64_t round_trips = 0;
  uint64_t rough_frames = 0;
  uint64_t dropped_frames = 0;
  std::array<uint64_t, static_cast<size_t>(Form::kEnd)> form_bytes{};
};
void count_traffic(const Traffic& traffic);

// Has this process, but no child that it forks, print the report to stderr when it exits.
void report_stats_at_exit();

}  // namespace rasterpos
