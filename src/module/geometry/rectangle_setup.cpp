// Relies on how triangle_both() and do_triangle_ccw() snap, cull and fill. Equal values have no slopes, so both
// triangles get the same coefficients, and the pixels are theirs bit for bit.
#include "module/geometry/rectangle_setup.h"

#include <algorithm>
#include <optional>

#include "module/llvmpipe/fragment_function.h"
#include "module/llvmpipe/internals.h"

extern "C" {
#include "util/u_memset.h"
}

namespace rasterpos {
namespace {

using Vertex = const float (*)[4];
using Triangle = std::span<const Vertex, 3>;
using Rectangle = struct lp_rast_rectangle;

struct Corners {
  float left;
  float right;
  float top;
  float bottom;
};

// Which half of a rectangle a triangle is.
struct Half {
  // The corner that it lacks: 1 is set for the right, and 2 for the bottom.
  int missing;
  bool is_counterclockwise;
};

Corners bounds_of(Triangle v) {
  const auto [left, right] = std::minmax({v[0][0][0], v[1][0][0], v[2][0][0]});
  const auto [top, bottom] = std::minmax({v[0][0][1], v[1][0][1], v[2][0][1]});
  return {left, right, top, bottom};
}

std::optional<Half> half_of(const Corners& corners, Triangle triangle) {
  std::array<int, 3> x{};
  std::array<int, 3> y{};
  for (int i = 0; i < 3; ++i) {
    const float* position = triangle[i][0];
    x[i] = position[0] == corners.right ? 1 : 0;
    y[i] = position[1] == corners.bottom ? 1 : 0;
    if ((x[i] == 0 && position[0] != corners.left) || (y[i] == 0 && position[1] != corners.top)) return std::nullopt;
  }
  const int area = (x[0] - x[1]) * (y[2] - y[0]) - (x[2] - x[0]) * (y[0] - y[1]);
  if (area == 0) return std::nullopt;
  return Half{(x[0] ^ x[1] ^ x[2]) | (y[0] ^ y[1] ^ y[2]) << 1, area > 0};
}

bool differ_only_in_place(const lp_setup_context* setup, std::span<const Vertex, 6> vertices) {
  const size_t bytes = (setup->vertex_info->size - 2) * sizeof(float);
  return std::all_of(vertices.begin() + 1, vertices.end(),
                     [&](Vertex other) { return std::memcmp(&other[0][2], &vertices[0][0][2], bytes) == 0; });
}

u_rect pixels_in(const lp_setup_context* setup, const Corners& corners) {
  const auto first_pixel = [&](float edge, int beyond) {
    return (util_iround((edge - setup->pixel_offset) * FIXED_ONE) + FIXED_ONE - 1 + beyond) >> FIXED_ORDER;
  };
  const int rule = setup->bottom_edge_rule != 0 ? 1 : 0;
  u_rect box{first_pixel(corners.left, 0), first_pixel(corners.right, 0) - 1, first_pixel(corners.top, rule),
             first_pixel(corners.bottom, rule) - 1};
  u_rect_find_intersection(&setup->draw_regions[0], &box);
  return box;
}

// Whether each pixel gets the same four bytes, whatever it had.
bool is_one_word(const lp_setup_context* setup) {
  const lp_fragment_shader_variant* variant = setup->fs.current.variant;
  const pipe_framebuffer_state& framebuffer = setup->scene->fb;
  return variant->opaque && !variant->key.occlusion_count && !setup->stipple.active && framebuffer.nr_cbufs == 1 &&
         framebuffer.cbufs[0] && util_format_get_blocksize(framebuffer.cbufs[0]->format) == sizeof(uint32_t) &&
         setup->scene->fb_max_samples <= 1 &&
         is_same_everywhere(static_cast<const nir_shader*>(variant->shader->base.ir.nir)->info);
}

// Shades the first pixel in the tile, and copies it.
void fill(const lp_rasterizer_task* shared_task, const void* data) {
  const auto* rectangle = static_cast<const Rectangle*>(data);
  if (rectangle->inputs.disable) return;
  auto* task = const_cast<lp_rasterizer_task*>(shared_task);
  const auto x = static_cast<int>(task->x);
  const auto y = static_cast<int>(task->y);
  u_rect box{x, x + TILE_SIZE - 1, y, y + TILE_SIZE - 1};
  u_rect_find_intersection(&rectangle->box, &box);
  lp_rast_shade_quads_mask(task, &rectangle->inputs, box.x0 & ~3, box.y0 & ~3, 1U << (box.y0 % 4 * 4 + box.x0 % 4));

  const size_t stride = task->color_strides[0];
  uint8_t* row = task->color_tiles[0] + (box.y0 - y) * stride + (box.x0 - x) * sizeof(uint32_t);
  uint32_t color = 0;
  std::memcpy(&color, row, sizeof color);
  for (int line = box.y0; line <= box.y1; ++line, row += stride) util_memset32(row, color, box.x1 - box.x0 + 1);
}

bool bin_fill(lp_setup_context* setup, Rectangle* rectangle) {
  lp_scene* scene = setup->scene;
  const u_rect& box = rectangle->box;
  const bool hides_all_before = !scene->fb.zsbuf && scene->fb_max_layer == 0 && !scene->had_queries;
  const auto spans = [](int first, int last, int tile) {
    return first <= tile * TILE_SIZE && last >= (tile + 1) * TILE_SIZE - 1;
  };
  lp_rast_cmd_arg argument;
  argument.callback = {fill, rectangle};
  for (int y = box.y0 >> TILE_ORDER; y <= box.y1 >> TILE_ORDER; ++y) {
    for (int x = box.x0 >> TILE_ORDER; x <= box.x1 >> TILE_ORDER; ++x) {
      if (hides_all_before && spans(box.x0, box.x1, x) && spans(box.y0, box.y1, y)) lp_scene_bin_reset(scene, x, y);
      if (!lp_scene_bin_cmd_with_state(scene, x, y, setup->fs.stored, LP_RAST_OP_CALLBACK, argument)) {
        rectangle->inputs.disable = true;
        return false;
      }
    }
  }
  return true;
}

// False if the triangles are left to llvmpipe, also when the scene is full.
[[gnu::noinline]] bool try_rectangle(lp_setup_context* setup, std::span<const Vertex, 6> vertices) {
  const Corners corners = bounds_of(vertices.first<3>());
  const std::optional<Half> first = half_of(corners, vertices.first<3>());
  const std::optional<Half> second = first ? half_of(corners, vertices.last<3>()) : std::nullopt;
  if (!second || (first->missing ^ second->missing) != 3 || first->is_counterclockwise != second->is_counterclockwise ||
      !differ_only_in_place(setup, vertices) || setup->multisample || !sets_up_plain_primitives(setup)) {
    return false;
  }
  const bool is_front = first->is_counterclockwise == (setup->ccw_is_frontface != 0);
  const u_rect box = pixels_in(setup, corners);
  if ((setup->cullmode & (is_front ? PIPE_FACE_FRONT : PIPE_FACE_BACK)) != 0 || box.x1 < box.x0 || box.y1 < box.y0)
    return true;

  const lp_setup_variant* coefficients = setup->setup.variant;
  Rectangle* rectangle = lp_setup_alloc_rectangle(setup->scene, coefficients->key.num_inputs);
  if (!rectangle) return false;
  lp_rast_shader_inputs* inputs = &rectangle->inputs;
  rectangle->box = box;
  inputs->frontfacing = is_front;
  inputs->view_index = setup->view_index;
  coefficients->jit_function(vertices[0], vertices[1], vertices[2], is_front, GET_A0(inputs), GET_DADX(inputs),
                             GET_DADY(inputs), &coefficients->key);
  return is_one_word(setup) ? bin_fill(setup, rectangle)
                            : lp_setup_bin_rectangle(setup, rectangle, setup->fs.current.variant->opaque);
}

bool draw_rectangle(lp_setup_context* setup, const Vertex* vertices) {
  // Most triangles of a mesh go no further than this.
  const bool is_level = vertices[0][0][2] == vertices[1][0][2] && vertices[0][0][2] == vertices[2][0][2];
  return is_level && try_rectangle(setup, std::span<const Vertex, 6>(vertices, 6));
}

}  // namespace

void set_rectangles_up_whole(const gl_context* ctx) { llvmpipe_of(ctx)->setup->draw_rectangle = draw_rectangle; }

}  // namespace rasterpos
