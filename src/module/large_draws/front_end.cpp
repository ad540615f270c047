// Relies on the bypass that our patch adds to the draw module, and on its front end drawing a segment by itself as it
// does in a range.
#include "module/large_draws/front_end.h"

#include <algorithm>

#include "module/large_draws/binner.h"
#include "module/large_draws/costs.h"
#include "module/llvmpipe/driver.h"
#include "support/stats.h"

namespace rasterpos {
namespace mesh {
namespace {

// Owns an object from allocate().
template <class T>
struct Destroy {
  void operator()(T* object) const {
    std::destroy_at(object);
    std::free(object);
  }
};

template <class T>
using Owned = std::unique_ptr<T, Destroy<T>>;

template <class T, class... Arguments>
Owned<T> make_owned(Arguments&&... arguments) {
  static_assert(alignof(T) <= alignof(std::max_align_t));
  void* memory = allocate(sizeof(T));
  return Owned<T>(memory ? new (memory) T(std::forward<Arguments>(arguments)...) : nullptr);
}

class FrontEnd : public draw_pt_bypass {
 public:
  FrontEnd(Llvmpipe* lp, const Kernels& kernels);

 private:
  enum class Way : uint8_t { kUndecided, kOurs, kLong };

  bool is_large(std::span<const pipe_draw_start_count_bias> ranges);
  Way choose_way();
  void take_range(unsigned start, unsigned count);
  void add_segment(unsigned start, unsigned count);
  void finish_chunks();
  size_t build(std::span<Chunk> chunks);
  int ready_builders(int wanted);
  void run_the_long_way(const Chunk& chunk);

  Llvmpipe* lp_;
  draw_context* draw_;
  const Kernels& kernels_;
  const size_t threads_;
  VertexMemory memory_;
  Binner binner_;
  Counters counters_;
  // From taking short draws, whose primitives may turn out to be large.
  BackOff back_off_;
  std::array<Owned<ChunkBuilder>, LP_MAX_THREADS> builders_;

  // Of the current draw.
  Way way_ = Way::kUndecided;
  size_t vertices_ = 0;
  unsigned vertex_bytes_ = 0;
  DrawState state_;
  size_t chunk_primitives_ = 0;
  size_t chunk_indices_ = 0;

  // Those that wait to be built.
  size_t segment_count_ = 0;
  size_t chunk_count_ = 0;
  std::array<Segment, 4096> segments_;
  std::array<Chunk, 512> chunks_;
};

FrontEnd* self(draw_pt_bypass* bypass) { return static_cast<FrontEnd*>(bypass); }

FrontEnd::FrontEnd(Llvmpipe* lp, const Kernels& kernels)
    : draw_pt_bypass{},
      lp_(lp),
      draw_(lp->draw),
      kernels_(kernels),
      threads_(std::max(llvmpipe_screen(lp->pipe.screen)->num_threads, 1U)),
      memory_(lp->pipe.screen, threads_),
      binner_(lp->setup, kernels, memory_) {
  begin = [](draw_pt_bypass* bypass, const pipe_draw_start_count_bias* ranges, unsigned count) {
    return self(bypass)->is_large({ranges, count});
  };
  run = [](draw_pt_bypass* bypass, unsigned start, unsigned count) { self(bypass)->take_range(start, count); };
  end = [](draw_pt_bypass* bypass) { self(bypass)->finish_chunks(); };
  destroy = [](draw_pt_bypass* bypass) { Destroy<FrontEnd>()(self(bypass)); };
}

bool FrontEnd::is_large(std::span<const pipe_draw_start_count_bias> ranges) {
  way_ = Way::kUndecided;
  vertices_ = 0;
  for (const pipe_draw_start_count_bias& range : ranges) vertices_ += range.count;
  // No mode has more primitives than vertices.
  return is_large_draw(vertices_) && (vertices_ >= Chunk::kMostPrimitives || !back_off_.skips());
}

FrontEnd::Way FrontEnd::choose_way() {
  const size_t primitives =
      u_reduced_prims_for_vertices(draw_->pt.prim, static_cast<int>(std::min<size_t>(vertices_, INT32_MAX / 2)));
  if (!is_large_draw(primitives) || !draw_pt_llvm_variant(draw_->pt.middle.llvm, &vertex_bytes_) ||
      !read_draw_state(lp_, primitives, state_))
    return Way::kLong;
  chunk_primitives_ = std::min(primitives_for_each_chunk(primitives, threads_), Chunk::kMostPrimitives);
  chunk_indices_ = std::min(Chunk::kMostIndices, VertexMemory::kChunkBytes / vertex_bytes_);
  counters_.count(Counter::kLargeDraws);
  if (state_.is_packed()) counters_.count(Counter::kLargeDrawsPacked);
  return Way::kOurs;
}

void FrontEnd::take_range(unsigned start, unsigned count) {
  const bool is_known = way_ != Way::kLong && has_known_topology(draw_, start, count);
  if (is_known && way_ == Way::kUndecided) way_ = choose_way();
  if (is_known && way_ == Way::kOurs)
    return for_each_segment(draw_, start, count,
                            [&](unsigned first, unsigned vertices) { add_segment(first, vertices); });
  finish_chunks();
  draw_->pt.frontend->run(draw_->pt.frontend, start, count);
}

void FrontEnd::add_segment(unsigned start, unsigned count) {
  if (segment_count_ == segments_.size() || chunk_count_ == chunks_.size()) finish_chunks();
  const unsigned primitives = u_reduced_prims_for_vertices(draw_->pt.prim, static_cast<int>(count));
  Segment* segment = &segments_[segment_count_++];
  unsigned& next_id = *draw_prim_assembler_next_primid(draw_->ia);
  *segment = {start, count, draw_->pt.user.eltBias, std::exchange(next_id, next_id + primitives)};
  Chunk* chunk = chunk_count_ != 0 ? &chunks_[chunk_count_ - 1] : nullptr;
  if (!chunk || chunk->instance != draw_->instance_id || chunk->primitives + primitives > chunk_primitives_ ||
      chunk->indices + count > chunk_indices_) {
    chunk = &chunks_[chunk_count_++];
    *chunk = {.segments = {segment, 0}, .instance = draw_->instance_id};
  }
  chunk->segments = {chunk->segments.data(), segment + 1};
  chunk->indices += count;
  chunk->primitives += primitives;
}

// Returns how many there are.
int FrontEnd::ready_builders(int wanted) {
  for (int i = 0; i < wanted; ++i) {
    if (!builders_[i]) builders_[i] = make_owned<ChunkBuilder>(lp_, kernels_, memory_);
    if (builders_[i] && !builders_[i]->is_complete()) builders_[i].reset();
    if (!builders_[i]) return i;
  }
  return wanted;
}

// Builds the first of the chunks, as many as the memory holds, and returns their number.
size_t FrontEnd::build(std::span<Chunk> chunks) {
  size_t primitives = 0;
  size_t indices = 0;
  for (const Chunk& chunk : chunks) {
    primitives += chunk.primitives;
    indices += chunk.indices;
  }
  const int threads = ready_builders(
      static_cast<int>(std::clamp<size_t>(threads_worth_waking(primitives, chunks.size()), 1, threads_)));
  if (threads == 0 || !memory_.make_room(lp_->setup, (indices + kMostLanes * chunks.size()) * vertex_bytes_) ||
      !binner_.prepare()) {
    for (Chunk& chunk : chunks) chunk.takes_the_long_way = true;
    return chunks.size();
  }

  std::atomic<size_t> next_builder = 0;
  std::atomic<size_t> next_chunk = 0;
  const unsigned float_modes = util_fpstate_get();
  auto work = [&] {
    ChunkBuilder& builder = *builders_[next_builder++];
    const unsigned own_modes = util_fpstate_get();
    if (own_modes != float_modes) util_fpstate_set(float_modes);
    while (!memory_.is_full()) {
      const size_t chunk = next_chunk++;
      if (chunk >= chunks.size()) break;
      builder.build(state_, chunks[chunk]);
    }
    if (own_modes != float_modes) util_fpstate_set(own_modes);
  };
  run_on_threads(lp_->pipe.screen, threads, [](void* job) { (*static_cast<decltype(work)*>(job))(); }, &work);
  return std::min(next_chunk.load(), chunks.size());
}

void FrontEnd::run_the_long_way(const Chunk& chunk) {
  const Override instance(draw_->instance_id, chunk.instance);
  // With bounds, a segment would be taken for a short range.
  const Override least(draw_->pt.user.min_index, 0);
  const Override most(draw_->pt.user.max_index, ~0U);
  for (const Segment& segment : chunk.segments) {
    const Override bias(draw_->pt.user.eltBias, segment.index_bias);
    const Override id(*draw_prim_assembler_next_primid(draw_->ia), segment.first_primitive_id);
    draw_->pt.frontend->run(draw_->pt.frontend, segment.start, segment.count);
  }
}

void FrontEnd::finish_chunks() {
  std::span<Chunk> left(chunks_.data(), std::exchange(chunk_count_, 0));
  segment_count_ = 0;
  while (!left.empty()) {
    const size_t built = build(left);
    for (const Chunk& chunk : left.first(built)) {
      back_off_.note(!chunk.takes_the_long_way);
      if (chunk.takes_the_long_way) {
        run_the_long_way(chunk);
        continue;
      }
      // The last stage of the long way may still hold primitives.
      draw_do_flush(draw_, DRAW_FLUSH_BACKEND);
      binner_.bin(state_, chunk);
    }
    left = left.subspan(built);
    lp_setup_feed_rasterizer(lp_->setup);
  }
}

// The kernels must round as the code that LLVM makes for this processor.
const Kernels* exact_kernels(InstructionSet set) {
#if DETECT_ARCH_X86 || DETECT_ARCH_X86_64
  if (set == InstructionSet::kAvx2 && !(llvm_fuses() && __builtin_cpu_supports("bmi2")))
    set = InstructionSet::kSse4OrNeon;
#endif
  const Kernels& kernels = kernels_for(set);
  return is_fusing_known() && kernels.fuses == llvm_fuses() ? &kernels : nullptr;
}

}  // namespace
}  // namespace mesh

void take_large_draws(const gl_context* ctx, InstructionSet set) {
  Llvmpipe* lp = llvmpipe_of(ctx);
  if (const mesh::Kernels* kernels = mesh::exact_kernels(set))
    lp->draw->pt.bypass = mesh::make_owned<mesh::FrontEnd>(lp, *kernels).release();
}

}  // namespace rasterpos
