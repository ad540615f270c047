// Relies on lp_blit() having checked the render condition, and on the results of the blitter's shaders.
#include "module/llvmpipe/blit.h"

#include "kernels/pixels/resolve.h"
#include "kernels/pixels/writers.h"
#include "module/llvmpipe/internals.h"
#include "module/llvmpipe/mapping.h"
#include "module/llvmpipe/target.h"
#include "module/llvmpipe/variant_keys.h"
#include "module/llvmpipe/workers.h"
#include "support/float_traps.h"

namespace rasterpos {
namespace {

constexpr int kRowsInPiece = 32;

using Side = decltype(pipe_blit_info::src);

// With a negative height the rows are taken backwards.
Rect area_of(const Side& side) {
  const pipe_box& box = side.box;
  return {box.x, std::min(box.y, box.y + box.height), box.x + box.width, std::max(box.y, box.y + box.height)};
}

int height_of(const Side& side) { return static_cast<int>(u_minify(side.resource->height0, side.level)); }

bool is_within_one_layer(const Side& side) {
  const Rect whole{0, 0, static_cast<int>(u_minify(side.resource->width0, side.level)), height_of(side)};
  return side.box.depth == 1 && side.box.z >= 0 &&
         side.box.z <= static_cast<int>(util_max_layer(side.resource, side.level)) && !area_of(side).empty() &&
         intersect(area_of(side), whole) == area_of(side) && util_format_get_blocksize(side.resource->format) == 4 &&
         (side.resource->flags & PIPE_RESOURCE_FLAG_SPARSE) == 0;
}

bool has_blue_first(pipe_format format) { return with_alpha(format) == PIPE_FORMAT_B8G8R8A8_UNORM; }

bool holds_bytes(pipe_format format) { return with_alpha(format) != PIPE_FORMAT_NONE; }

bool is_unscaled(const pipe_blit_info& blit) {
  return is_within_one_layer(blit.src) && is_within_one_layer(blit.dst) && blit.src.resource != blit.dst.resource &&
         blit.dst.resource->nr_samples <= 1 && blit.src.box.width == blit.dst.box.width &&
         std::abs(blit.src.box.height) == blit.dst.box.height && !blit.sample0_only && blit.dst_sample == 0 &&
         !blit.swizzle_enable && !blit.alpha_blend && !blit.window_rectangle_include && blit.num_window_rectangles == 0;
}

bool moves_colors(const pipe_blit_info& blit) {
  const unsigned samples = blit.src.resource->nr_samples;
  return holds_bytes(blit.src.format) && holds_bytes(blit.dst.format) && blit.mask == PIPE_MASK_RGBA &&
         (samples <= 1 || (samples == 4 && blit.src.format == blit.dst.format));
}

// Of several samples, the first is taken.
DepthFormat moved_depths(const pipe_blit_info& blit) {
  const std::optional<DepthStencilLayout> layout = depth_stencil_layout(blit.src.format);
  const bool is_known = layout && layout->depth != DepthFormat::kFloat32 && blit.src.format == blit.dst.format &&
                        (blit.mask & PIPE_MASK_Z) != 0 && blit.filter == PIPE_TEX_FILTER_NEAREST;
  return is_known ? layout->depth : DepthFormat::kNone;
}

Rect written_by(const pipe_blit_info& blit) {
  const pipe_scissor_state& box = blit.scissor;
  const Rect scissor{static_cast<int>(box.minx), static_cast<int>(box.miny), static_cast<int>(box.maxx),
                     static_cast<int>(box.maxy)};
  return blit.scissor_enable ? intersect(area_of(blit.dst), scissor) : area_of(blit.dst);
}

Swizzle swizzle_between(pipe_format from, pipe_format to) {
  Swizzle swizzle;
  if (has_blue_first(from) != has_blue_first(to)) std::swap(swizzle.source[0], swizzle.source[2]);
  if (!util_format_has_alpha(from)) swizzle.source[3] = Swizzle::kOne;
  return swizzle;
}

TextureLayer layer_of(const Side& side) { return {side.resource, side.level, static_cast<unsigned>(side.box.z)}; }

template <InstructionSet kSet>
bool try_blit(pipe_context* pipe, const pipe_blit_info* blit) {
  const DepthFormat depths = moved_depths(*blit);
  const Rect to = written_by(*blit);
  if (!is_unscaled(*blit) || (!moves_colors(*blit) && depths == DepthFormat::kNone) || to.empty()) return false;
  const Mapping source(pipe, layer_of(blit->src), height_of(blit->src), false);
  const Mapping target(pipe, layer_of(blit->dst), height_of(blit->dst), false, to);
  if (!source.mapped() || !target.mapped()) return false;

  const Rect from = area_of(blit->src);
  const Surface unflipped = source.surface().from(from.x0, from.y0, 4);
  const Surface rows = upright(unflipped.origin, unflipped.stride, from.height(), blit->src.box.height < 0)
                           .from(to.x0 - blit->dst.box.x, to.y0 - blit->dst.box.y, 4);
  const Surface result = target.surface().from(to.x0, to.y0, 4);
  const Swizzle swizzle = swizzle_between(blit->src.format, blit->dst.format);
  const uint32_t opaque = swizzle.source[3] == Swizzle::kOne ? 0xff000000 : 0;
  const bool keeps_stencil = util_format_is_depth_and_stencil(blit->dst.format) && (blit->mask & PIPE_MASK_S) == 0;
  const uint32_t depth_mask = keeps_stencil ? depth_bits(depths) : UINT32_MAX;
  const int width = to.width();
  share_out(pipe->screen, {0, 0, width, to.height()}, width, kRowsInPiece, [&](const Rect& band) {
    if (depths == DepthFormat::kNone && blit->src.resource->nr_samples <= 1) {
      return writers_for(kSet).swizzle(swizzle, {rows.at(0, band.y0, 4), rows.stride, width, band.height()},
                                       result.from(0, band.y0, 4));
    }
    const MaskedTraps masked;
    for (int y = band.y0; y < band.y1; ++y) {
      if (depths == DepthFormat::kNone) {
        resolver_for(kSet)(rows.at(0, y, 4), source.plane(), width, opaque, result.at(0, y, 4));
      } else {
        depth_copier_for(kSet)(rows.at(0, y, 4), depths, width, depth_mask, result.at(0, y, 4));
      }
    }
  });
  return true;
}

}  // namespace

void blit_directly(const gl_context* ctx, InstructionSet set) {
  assert(set != InstructionSet::kBaseline);
  llvmpipe_of(ctx)->direct_blit =
      set == InstructionSet::kAvx2 ? try_blit<InstructionSet::kAvx2> : try_blit<InstructionSet::kSse4OrNeon>;
}

}  // namespace rasterpos
