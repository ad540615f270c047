// Relies on llvmpipe_context's copies of the bound state, and on the screen's pool of compute threads being idle
// between dispatches.
#include "module/llvmpipe/driver.h"

#include <algorithm>

#include "module/llvmpipe/internals.h"
#include "rasterpos/shortcuts.h"
#include "support/allocation.h"

namespace rasterpos {
namespace {

template <bool CanDisplay>
sw_winsys* no_window_system() {
  static sw_winsys winsys = [] {
    sw_winsys made{};
    made.is_displaytarget_format_supported = [](sw_winsys* /*self*/, unsigned /*use*/, pipe_format /*format*/) {
      return CanDisplay;
    };
    return made;
  }();
  return &winsys;
}

}  // namespace

pipe_screen* create_screen(bool offers_srgb) {
  // Mesa offers sRGB only in formats that can be displayed.
  return llvmpipe_create_screen(offers_srgb ? no_window_system<true>() : no_window_system<false>());
}

Surface memory_of(pipe_resource* texture) {
  const auto* resource = llvmpipe_resource(texture);
  assert(!resource->dt && resource->tex_data && "it is plain memory");
  return {static_cast<uint8_t*>(resource->tex_data), static_cast<ptrdiff_t>(resource->row_stride[0])};
}

InstructionSet best_instruction_set() {
  const util_cpu_caps_t* cpu = util_get_cpu_caps();
  if (cpu->has_avx2) return InstructionSet::kAvx2;
  return cpu->has_sse4_2 || DETECT_ARCH_AARCH64 ? InstructionSet::kSse4OrNeon : InstructionSet::kBaseline;
}

void finish_antialiasing_with(const gl_context* ctx, void (*finish)(nir_shader* shader)) {
  llvmpipe_of(ctx)->draw->finish_aa_fs = finish;
}

bool runs_on_llvmpipe(const gl_context* ctx) {
  // GALLIUM_TRACE and its kind wrap the pipe in another.
  return ctx->pipe->screen->context_create == llvmpipe_create_context && llvmpipe_of(ctx)->draw->llvm != nullptr;
}

const pipe_framebuffer_state& bound_framebuffer(const gl_context* ctx) {
  assert((ctx->NewState & _NEW_BUFFERS) == 0 && "current_target() has bound it");
  return llvmpipe_of(ctx)->framebuffer;
}

bool passes_render_condition(const gl_context* ctx) { return llvmpipe_check_render_cond(llvmpipe_of(ctx)); }

bool a_query_counts_fragments(const gl_context* ctx) {
  const Llvmpipe* lp = llvmpipe_of(ctx);
  return lp->active_occlusion_queries != 0 || lp->active_statistics_queries != 0;
}

std::span<const uint8_t> vertex_data_of(pipe_resource* buffer) {
  constexpr unsigned kVertexUses = PIPE_BIND_VERTEX_BUFFER | PIPE_BIND_INDEX_BUFFER | PIPE_BIND_VERTEX_STATE;
  if (!buffer || (buffer->bind & ~kVertexUses) != 0 || !llvmpipe_resource_data(buffer)) return {};
  return {static_cast<const uint8_t*>(llvmpipe_resource_data(buffer)), buffer->width0};
}

ptrdiff_t sample_stride(pipe_resource* texture) { return llvmpipe_sample_stride(texture); }

void run_on_threads(pipe_screen* screen, int threads, void (*work)(void* data), void* data) {
  struct Job {
    void (*work)(void*);
    void* data;
  } job{work, data};
  const auto help = [](void* shared, int /*iteration*/, lp_cs_local_mem* /*memory*/) {
    const auto* mine = static_cast<const Job*>(shared);
    mine->work(mine->data);
  };
  // It comes with the screen's first context.
  lp_cs_tpool* pool = llvmpipe_screen(screen)->cs_tpool;
  const int helpers = pool && rasterpos_takes(RASTERPOS_HELPER_THREADS)
                          ? std::min(static_cast<int>(pool->num_threads), threads) - 1
                          : 0;
  lp_cs_tpool_task* task = nullptr;
  if (helpers > 0 && may_allocate()) {
    lp_lock(&llvmpipe_screen(screen)->cs_mutex);
    task = lp_cs_tpool_queue_task(pool, help, &job, helpers);
    lp_unlock(&llvmpipe_screen(screen)->cs_mutex);
  }
  work(data);
  if (!task) return;
  lp_cs_tpool_drop_waiting_iterations(pool, task);
  lp_cs_tpool_wait_for_task(pool, &task);
}

}  // namespace rasterpos
