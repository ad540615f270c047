// Relies on the callback command that our patch adds to llvmpipe, and on the scratch memory of each of its tasks.
#include "module/large_draws/binner.h"

#include "module/large_draws/tile_worker.h"
#include "util/u_memory.h"

namespace rasterpos::mesh {
namespace {

void run_job(const lp_rasterizer_task* task, const void* data) {
  static_cast<TileWorker*>(task->scratch)
      ->run(const_cast<lp_rasterizer_task*>(task), *static_cast<const TileJob*>(data));
}

template <class T>
T* store_in(lp_scene* scene, const T& value) {
  // llvmpipe's own allocations count on the alignment that they find.
  void* memory = may_allocate() ? lp_scene_alloc_aligned(scene, align(sizeof value, 16), 16) : nullptr;
  return memory ? new (memory) T(value) : nullptr;
}

}  // namespace

bool Binner::prepare() {
  static_assert(std::is_trivially_destructible_v<TileWorker>);
  if (has_workers_) return true;
  // All the screen's contexts share them.
  auto* screen = llvmpipe_screen(setup_->pipe->screen);
  lp_lock(&screen->rast_mutex);
  has_workers_ = std::ranges::all_of(
      std::span(screen->rast->tasks, std::max(screen->rast->num_threads, 1U)), [](lp_rasterizer_task& task) {
        if (task.scratch) return true;
        void* memory = may_allocate() ? align_malloc(sizeof(TileWorker), alignof(TileWorker)) : nullptr;
        if (memory) task.scratch = new (memory) TileWorker;
        return memory != nullptr;
      });
  lp_unlock(&screen->rast_mutex);
  return has_workers_;
}

bool Binner::store(DrawState& draw) {
  if (!lp_setup_update_state(setup_, true)) return false;
  memory_.lend_to_scene(setup_);
  draw.fragment_state = setup_->fs.stored;
  const unsigned scene = setup_->scene->fence->id;
  if (!stored_ || stored_in_ != scene || *stored_ != draw) stored_ = store_in(setup_->scene, draw);
  stored_in_ = scene;
  return stored_ != nullptr;
}

TileJob* Binner::job_for(const TileList& list) {
  const cmd_block* commands = lp_scene_get_bin(setup_->scene, list.x, list.y)->tail;
  if (commands && commands->count != 0 && commands->cmd[commands->count - 1] == LP_RAST_OP_CALLBACK) {
    const auto [callback, data] = commands->arg[commands->count - 1].callback;
    auto* job = static_cast<TileJob*>(const_cast<void*>(data));
    if (callback == run_job && (job->last->draw == stored_ || job->last->draw->shares_a_pass_with(*stored_)))
      return job;
  }
  TileJob* job = store_in(setup_->scene, TileJob{&kernels_, memory_.base()});
  lp_rast_cmd_arg argument;
  argument.callback = {run_job, job};
  return job && lp_scene_bin_command(setup_->scene, list.x, list.y, LP_RAST_OP_CALLBACK, argument) ? job : nullptr;
}

// False if the scene is full.
bool Binner::add(const Chunk& chunk, const TileList& list) {
  Run* run = store_in(setup_->scene, Run{stored_, nullptr, list.offset, list.count});
  TileJob* job = run ? job_for(list) : nullptr;
  if (!job) return false;
  (job->last ? job->last->next : job->first) = run;
  job->last = run;
  job->primitives += list.count;
  job->area = enclose(job->area, chunk.kept.area);
  job->pixels += chunk.kept.pixels / static_cast<float>(chunk.kept.count) * static_cast<float>(list.count);
  return true;
}

void Binner::bin(DrawState& draw, const Chunk& chunk) {
  // As in llvmpipe, what does not fit into an empty scene is lost.
  const auto restart = [&] { return setup_->scene && lp_setup_flush_and_restart(setup_) && store(draw); };
  if (chunk.lists.empty() || (!store(draw) && !restart())) return;
  for (const TileList& list : chunk.lists) {
    if (!add(chunk, list) && !(restart() && add(chunk, list))) return;
  }
}

}  // namespace rasterpos::mesh
