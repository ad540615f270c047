// When a fragment variant gets a wide one, and which blocks that shades.
#include <algorithm>
#include <span>

#include "module/llvmpipe/lane_reach.h"
#include "module/llvmpipe/variant_keys.h"
#include "rasterpos/shading.h"
#include "rasterpos/shortcuts.h"

namespace rasterpos::shading {
namespace {

// About what the compiler takes on its thread.
constexpr int64_t kNanosecondsBeforeWidening = 30'000'000;

// A wide shader shades an empty half of a block too.
bool are_mostly_full(std::span<const lp_jit_block> blocks) {
  constexpr uint64_t kFirstHalves = 0x00ff00ff00ff00ff;
  const std::span some = blocks.first(std::min<size_t>(blocks.size(), 16));
  const size_t full = std::ranges::count_if(some, [](const lp_jit_block& block) {
    return (block.mask & kFirstHalves) != 0 && (block.mask & ~kFirstHalves) != 0;
  });
  return 4 * full >= 3 * some.size();
}

}  // namespace
}  // namespace rasterpos::shading

void rasterpos_consider_widening(struct llvmpipe_context* lp, lp_fragment_shader_variant* variant) {
  using namespace rasterpos;
  const bool is_hot = __atomic_load_n(&variant->nanoseconds, __ATOMIC_RELAXED) >= shading::kNanosecondsBeforeWidening;
  if (!is_hot && !rasterpos_switches.all_shaders_hot) return;
  __atomic_store_n(&variant->is_timed, false, __ATOMIC_RELAXED);
  const auto key = can_be_wide(variant->shader, variant->key) ? copy_of_key(variant) : nullptr;
  if (!key) return;
  key->wide = key->optional = true;
  __atomic_store_n(&variant->wide, llvmpipe_create_helper_variant(lp, variant, key.get()), __ATOMIC_RELEASE);
}

rasterpos_run rasterpos_begin_long_run(lp_fragment_shader_variant* variant, unsigned function,
                                       const lp_jit_block* blocks, unsigned count) {
  const auto slot_of = [&](lp_fragment_shader_variant* owner) {
    return reinterpret_cast<const rasterpos_function*>(&owner->jit_function[function]);
  };
  const bool are_full = rasterpos::shading::are_mostly_full({blocks, count});
  if (!are_full) return rasterpos_begin_run(variant->staged_code, slot_of(variant));
  if (lp_fragment_shader_variant* wide = __atomic_load_n(&variant->wide, __ATOMIC_ACQUIRE)) {
    if (const rasterpos_function ready = __atomic_load_n(slot_of(wide), __ATOMIC_ACQUIRE)) return {ready, 0, false};
  }
  rasterpos_run run = rasterpos_begin_run(variant->staged_code, slot_of(variant));
  if (!run.is_quick && __atomic_load_n(&variant->is_timed, __ATOMIC_RELAXED)) run.start = os_time_get_nano();
  return run;
}

void rasterpos_end_fragment_run(lp_fragment_shader_variant* variant, rasterpos_run run) {
  using rasterpos::shading::kNanosecondsBeforeWidening;
  if (run.is_quick) return rasterpos_end_run(variant->staged_code, run);
  // Threads may lose each other's time, which is cheaper than taking turns.
  const int64_t sum = __atomic_load_n(&variant->nanoseconds, __ATOMIC_RELAXED) + os_time_get_nano() - run.start;
  __atomic_store_n(&variant->nanoseconds, std::min(sum, kNanosecondsBeforeWidening), __ATOMIC_RELAXED);
}
