// Relies on the arguments that lp_rast_shade_blocks() gives the function, and on the order of coefficients
// that llvmpipe_create_fs_state() assigns.
#include "module/llvmpipe/fragment_function.h"

#include "kernels/pixels/blocks.h"
#include "module/gallium/color_index.h"
#include "module/llvmpipe/internals.h"
#include "module/llvmpipe/tile.h"
#include "support/rounding.h"

namespace rasterpos {
namespace {

static_assert(LP_RASTER_BLOCK_SIZE == 4 && LP_MAX_SAMPLES <= 4, "the function's mask has 16 bits for each sample");
static_assert(kColorTexelSlot == LP_BLOCK_COLOR_SLOT && kDepthTexelSlot == LP_BLOCK_DEPTH_SLOT);

// No input changes across a block.
alignas(16) constexpr std::array<Vec4, RasterInputs::kMost> kNoSlopes{};

Vec4 raster_input(const gl_context* ctx, unsigned slot) {
  const gl_current_attrib& raster = ctx->Current;
  switch (slot) {
    case VARYING_SLOT_COL0: return primary_raster_color(ctx);
    case VARYING_SLOT_COL1: return load(raster.RasterSecondaryColor);
    case VARYING_SLOT_FOGC: return {raster.RasterFogCoord, 0, 0, 1};
    case VARYING_SLOT_FACE: return {1, 0, 0, 0};
    default: break;
  }
  const unsigned unit = slot - VARYING_SLOT_TEX0;
  return unit < MAX_TEXTURE_COORD_UNITS ? load(raster.RasterTexCoords[unit]) : Vec4{};
}

// A block's corner is in the tile, whose rows are counted in memory's order.
lp_jit_block block_at(int x, int y, BlockMask mask) {
  assert(x % 4 == 0 && y % 4 == 0);
  return {mask * LP_EVERY_SAMPLE, static_cast<uint32_t>(x), static_cast<uint32_t>(y)};
}

[[gnu::always_inline]] inline void run_function(const lp_rasterizer_task* task, const lp_rast_state* state,
                                                int function, std::span<const lp_jit_block> blocks,
                                                const Vec4* inputs) {
  run_fragment_function(task, state, function, /*faces_front=*/true, {inputs, kNoSlopes.data(), kNoSlopes.data()},
                        blocks);
}

// A stored depth that the fragments pass against, if any does.
uint32_t yielding_depth(const Fragments& fragments) {
  const FragmentOps& ops = fragments.ops;
  if (has(ops.depth_test, Compare::kEqual)) return fragments.depth;
  const uint32_t farthest = encode_depth(1, ops.depth_format);
  return has(ops.depth_test, Compare::kLess) && fragments.depth < farthest ? farthest : 0;
}

// The origin of `texels` is the lower left pixel of `area`.
void shade_texels(const lp_rasterizer_task* task, const Shading& shading, const Rect& area, Surface texels,
                  int texel_bytes) {
  struct Block {
    alignas(32) BlockPlanes texels{};
    std::array<Vec4, RasterInputs::kMost> inputs;
  } block;
  static_assert(offsetof(Block, inputs) == LP_BLOCK_INPUT_FLOATS * sizeof(float) &&
                sizeof(BlockPlanes) == offsetof(Block, inputs));
  std::ranges::copy(shading.inputs, block.inputs.begin());
  const BlockGrid grid{tile_area(task, shading.top_row_first), shading.top_row_first};
  const auto run = [&](int x, int y, BlockMask mask) {
    run_function(task, shading.state, mask == kWholeBlock ? RAST_WHOLE : RAST_EDGE_TEST,
                 std::array{block_at(x, y, mask)}, block.inputs.data());
  };
  texel_bytes == 4 ? grid.for_texels<1>(shading.drawn, area, texels, block.texels, run)
                   : grid.for_texels<4>(shading.drawn, area, texels, block.texels, run);
}

}  // namespace

void RasterInputs::read(const gl_context* ctx) {
  // llvmpipe keeps the polygon offset in the place of x.
  values_[0] = {0, 0, ctx->Current.RasterPos[2], 1};
  count_ = 1;
  shader_ = llvmpipe_of(ctx)->fs;
  assert(shader_);
  nir_foreach_shader_in_variable(input, static_cast<nir_shader*>(llvmpipe_of(ctx)->fs->base.ir.nir)) {
    const unsigned first = 1 + input->data.driver_location;
    const unsigned slots = nir_variable_count_slots(input, input->type);
    assert(first + slots <= kMost);
    for (unsigned i = 0; i < slots; ++i) values_[first + i] = raster_input(ctx, input->data.location + i);
    count_ = std::max<size_t>(count_, first + slots);
  }
}

const void* bound_fragment_shader(const gl_context* ctx) { return llvmpipe_of(ctx)->fs; }

bool is_same_everywhere(const gl_context* ctx) {
  return is_same_everywhere(static_cast<const nir_shader*>(llvmpipe_of(ctx)->fs->base.ir.nir)->info);
}

bool is_same_everywhere(const shader_info& info) {
  constexpr uint64_t kNotColors =
      BITFIELD64_BIT(FRAG_RESULT_DEPTH) | BITFIELD64_BIT(FRAG_RESULT_STENCIL) | BITFIELD64_BIT(FRAG_RESULT_SAMPLE_MASK);
  // Without one of these llvmpipe stores no colour, which shade_once() would take for a discard.
  constexpr uint64_t kFirstColor = BITFIELD64_BIT(FRAG_RESULT_COLOR) | BITFIELD64_BIT(FRAG_RESULT_DATA0);
  return (info.inputs_read & VARYING_BIT_POS) == 0 && (info.outputs_written & kFirstColor) != 0 &&
         (info.outputs_written & kNotColors) == 0 && BITSET_IS_EMPTY(info.system_values_read) && !info.writes_memory &&
         !info.fs.uses_fbfetch_output && !info.uses_wide_subgroup_intrinsics && !info.fs.early_fragment_tests;
}

// Two pixels of a scratch block start out different. They end up equal unless the fragments are discarded.
std::optional<uint32_t> shade_once(const lp_rasterizer_task* task, const Shading& shading, const Fragments& fragments) {
  assert(fragments.ops.combine == Combine::kReplace && !fragments.ops.rgb565);
  assert(task->scene->cbufs[0].format_bytes == sizeof(uint32_t) && "the pixels fit into the scratch block");
  constexpr unsigned kRowBytes = 32;
  alignas(64) std::array<uint32_t, kRowBytes> block{0, ~0U};
  alignas(64) std::array<uint32_t, kRowBytes> depths{};
  const bool is_narrow = fragments.ops.depth_format == DepthFormat::kUnorm16;
  depths[0] = depths[1] = yielding_depth(fragments) * (is_narrow ? 0x10001 : 1);

  std::array<uint8_t*, PIPE_MAX_COLOR_BUFS> colors;
  std::array<unsigned, PIPE_MAX_COLOR_BUFS> strides;
  std::array<unsigned, PIPE_MAX_COLOR_BUFS> one_plane{};
  colors.fill(reinterpret_cast<uint8_t*>(block.data()));
  strides.fill(kRowBytes);
  lp_jit_thread_data& thread = const_cast<lp_rasterizer_task*>(task)->thread_data;
  thread.raster_state.viewport_index = thread.raster_state.view_index = 0;
  const lp_rast_state* state = shading.state;
  const lp_jit_block two_pixels{0b11, 0, 0};
  LP_RUN_FS(state->variant, RAST_EDGE_TEST, &two_pixels, 1, &state->jit_context, &state->jit_resources, 0, 0,
            /*facing=*/1, shading.inputs.data(), kNoSlopes.data(), kNoSlopes.data(), colors.data(),
            reinterpret_cast<uint8_t*>(depths.data()), &two_pixels, 1, &thread, strides.data(), kRowBytes,
            one_plane.data(), 0);
  // A format without alpha may leave that byte alone.
  const uint32_t alpha = 0xffU << fragments.ops.alpha_shift;
  return ((block[0] ^ block[1]) & ~alpha) == 0 ? std::optional(block[1]) : std::nullopt;
}

void shade(const lp_rasterizer_task* task, const Shading& shading, const Command& command) {
  const Rect& area = command.fragments.area;
  if (command.texel_bytes != 0) return shade_texels(task, shading, area, command.texels(), command.texel_bytes);
  std::array<lp_jit_block, TILE_SIZE * TILE_SIZE / 16> blocks;
  size_t count = 0;
  BlockGrid{tile_area(task, shading.top_row_first), shading.top_row_first}.for_bits(
      area, command.rows(), [&](int x, int y, BlockMask mask) { blocks[count++] = block_at(x, y, mask); });
  if (count != 0) run_function(task, shading.state, RAST_EDGE_TEST, {blocks.data(), count}, shading.inputs.data());
}

void shade(const lp_rasterizer_task* task, const Shading& shading, const PlacedImage& image) {
  const NearestRounding rounding;
  alignas(32) std::array<Vec4, size_t{TILE_SIZE} * TILE_SIZE> buffer;
  const Rect drawn = intersect(shading.drawn, tile_area(task, shading.top_row_first));
  const Rect part = image.placement.covered(whole_quads(drawn, task->scene->fb.height, shading.top_row_first));
  assert(part.width() <= TILE_SIZE && part.height() <= TILE_SIZE);
  const int texel_bytes = image.converter.texel_bytes();
  const Surface texels{reinterpret_cast<uint8_t*>(buffer.data()), ptrdiff_t{texel_bytes} * part.width()};
  resample(image, part, texels);
  shade_texels(task, shading, part, texels, texel_bytes);
}

}  // namespace rasterpos
