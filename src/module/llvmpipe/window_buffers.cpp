// Relies on each scene, and each map for writing, being reported. Nothing else writes a window's buffer.
#include "module/llvmpipe/window_buffers.h"

#include <sys/mman.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <bit>
#include <memory>
#include <span>
#include <utility>

#include "module/llvmpipe/internals.h"
#include "rasterpos/frames.h"
#include "rasterpos/limits.h"

namespace rasterpos {
namespace {

static_assert(RASTERPOS_LARGEST_SIDE == LP_MAX_WIDTH && RASTERPOS_MOST_BYTES == LP_MAX_TEXTURE_SIZE);

// In one word, as contexts in several threads may draw into one window.
using Corners = std::array<uint16_t, 4>;
static_assert(LP_MAX_WIDTH <= UINT16_MAX && LP_MAX_HEIGHT <= UINT16_MAX);

std::atomic_ref<uint64_t> written_of(pipe_resource* texture) {
  return std::atomic_ref(llvmpipe_resource(texture)->written);
}

uint64_t pack(const Rect& area) {
  const auto narrow = [](int value) { return static_cast<uint16_t>(value); };
  return std::bit_cast<uint64_t>(Corners{narrow(area.x0), narrow(area.y0), narrow(area.x1), narrow(area.y1)});
}

Rect unpack(uint64_t word) {
  const auto corners = std::bit_cast<Corners>(word);
  return {corners[0], corners[1], corners[2], corners[3]};
}

void note_written(pipe_resource* texture, const Rect& area) {
  const Rect inside = intersect(area, {0, 0, static_cast<int>(texture->width0), texture->height0});
  if (inside.empty() || texture->target == PIPE_BUFFER) return;
  const std::atomic_ref written = written_of(texture);
  for (uint64_t before = written; !written.compare_exchange_weak(before, pack(enclose(unpack(before), inside)));) {
  }
}

Rect binned_area(const lp_scene& scene) {
  const auto columns = static_cast<int>(scene.tiles_x);
  Rect area;
  for (int y = 0; std::cmp_less(y, scene.tiles_y); ++y) {
    const cmd_bin* row = scene.tiles + ptrdiff_t{y} * columns;
    int first = 0;
    int end = columns;
    while (first < end && !row[first].head) ++first;
    while (first < end && !row[end - 1].head) --end;
    area = enclose(area, {first * TILE_SIZE, y * TILE_SIZE, end * TILE_SIZE, (y + 1) * TILE_SIZE});
  }
  return area;
}

bool has_open_scene_for(const lp_setup_context& setup, const pipe_resource* texture) {
  return setup.state != lp_setup_context::SETUP_FLUSHED &&
         std::ranges::any_of(std::span(setup.fb.cbufs, setup.fb.nr_cbufs),
                             [&](const pipe_surface* buffer) { return buffer && buffer->texture == texture; });
}

}  // namespace

Rect take_written(pipe_resource* texture) { return unpack(written_of(texture).exchange(0)); }

void release_pages(pipe_resource* texture) {
  const auto* resource = llvmpipe_resource(texture);
  assert(!resource->dt && !resource->user_ptr && "it is memory that llvmpipe has allocated");
  const auto page_size = static_cast<size_t>(sysconf(_SC_PAGESIZE));
  void* first = resource->tex_data;
  auto bytes = static_cast<size_t>(resource->size_required);
  if (std::align(page_size, page_size, first, bytes)) madvise(first, bytes - bytes % page_size, MADV_DONTNEED);
}

}  // namespace rasterpos

using namespace rasterpos;

void rasterpos_note_scene(const lp_scene* scene) {
  const Rect area = scene->tiles ? binned_area(*scene) : Rect{};
  for (const pipe_surface* buffer : std::span(scene->fb.cbufs, scene->fb.nr_cbufs)) {
    if (buffer) note_written(buffer->texture, area);
  }
}

void rasterpos_note_written(pipe_resource* texture, const pipe_box* box) {
  note_written(texture, {box->x, box->y, box->x + box->width, box->y + box->height});
}

bool rasterpos_is_written(pipe_resource* texture) { return texture && written_of(texture) != 0; }

void rasterpos_take_written(pipe_resource* texture, pipe_box* box) {
  const Rect area = take_written(texture);
  if (box) u_box_2d(area.x0, area.y0, area.width(), area.height(), box);
}

bool rasterpos_frame_has_begun(const struct st_context* st, pipe_resource* front, pipe_resource* back) {
  // GALLIUM_TRACE and its kind wrap the pipe in another.
  const bool has_scenes = st->pipe->screen->context_create == llvmpipe_create_context;
  const auto has_drawing = [&](pipe_resource* texture) {
    return rasterpos_is_written(texture) || (has_scenes && has_open_scene_for(*llvmpipe_of(st->ctx)->setup, texture));
  };
  return !st->is_clearing_frame && (has_drawing(front) || has_drawing(back));
}

void rasterpos_keep_contents(pipe_context* pipe, pipe_resource* resized, pipe_resource* old) {
  const int height = std::min(resized->height0, old->height0);
  pipe_box lower_left;
  u_box_2d(0, old->height0 - height, static_cast<int>(std::min(resized->width0, old->width0)), height, &lower_left);
  pipe->resource_copy_region(pipe, resized, 0, 0, resized->height0 - height, 0, old, 0, &lower_left);
}
