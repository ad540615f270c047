// Relies on the arguments of llvmpipe's fragment function.
#include "module/large_draws/gatherer.h"

#include <algorithm>
#include <bit>

namespace rasterpos::mesh {
namespace {

template <size_t kBytes>
void copy_each(std::span<const uint32_t> places, uint8_t* tile, size_t stride, uint8_t* gathered, bool is_back) {
  const auto copy = [&](auto one) {
    for (size_t lane = 0; lane < places.size(); ++lane)
      one(tile + places[lane] / kTileSize * stride + places[lane] % kTileSize * kBytes,
          gathered + pixel_of(lane) * kBytes);
  };
  if (is_back) return copy([](uint8_t* pixel, const uint8_t* copied) { std::memcpy(pixel, copied, kBytes); });
  copy([](const uint8_t* pixel, uint8_t* copied) { std::memcpy(copied, pixel, kBytes); });
}

using Copy = decltype(&copy_each<1>);

// By a pixel's bytes, from one on.
constexpr auto kCopies = []<size_t... kIndex>(std::index_sequence<kIndex...>) {
  return std::array<Copy, sizeof...(kIndex)>{copy_each<kIndex + 1>...};
}(std::make_index_sequence<16>());

}  // namespace

const lp_fragment_shader_variant* Gatherer::variant_for(const DrawState& draw) {
  const lp_fragment_shader_variant* variant =
      __atomic_load_n(&draw.fragment_state->variant->gathered, __ATOMIC_ACQUIRE);
  return variant && __atomic_load_n(&variant->jit_function[RAST_EDGE_TEST], __ATOMIC_ACQUIRE) ? variant : nullptr;
}

void Gatherer::begin(lp_rasterizer_task* task, const TileJob& job, const Tile& tile, const DrawState& draw,
                     PackedScratch& scratch) {
  static_assert(kCopies.size() == kLargestPixel);
  task_ = task;
  job_ = &job;
  tile_ = &tile;
  draw_ = &draw;
  scratch_ = &scratch;
  const lp_fragment_shader_variant_key& key = draw.fragment_state->variant->key;
  const auto buffer = [](pipe_format format, uint8_t* pixels, size_t stride) {
    return format == PIPE_FORMAT_NONE ? Buffer{} : Buffer{pixels, stride, util_format_get_blocksize(format)};
  };
  for (size_t i = 0; i < PIPE_MAX_COLOR_BUFS; ++i)
    buffers_[i] =
        i < key.nr_cbufs ? buffer(key.cbuf_format[i], task->color_tiles[i], task->color_strides[i]) : Buffer{};
  buffers_.back() = buffer(key.zsbuf_format, task->depth_tile, task->scene->zsbuf.stride);
  input_count_ = std::ranges::copy(draw.inputs(), inputs_.begin()).out - inputs_.begin();
  if (key.zsbuf_format != PIPE_FORMAT_NONE) inputs_[input_count_++] = {.interpolation = Interpolation::kPosition};
}

void Gatherer::take(uint32_t primitive, std::span<const Block> blocks) {
  if (count_ != 0 && draw_->reads_facing && ((primitive ^ primitives_[0]) & kFacesBack) != 0) finish();
  for (const Block& block : blocks) {
    auto mask = static_cast<uint16_t>(block.mask);
    uint16_t& is_taken = is_taken_[block.y / 4 * kBlocksAcross + block.x / 4];
    if ((is_taken & mask) != 0 || count_ + std::popcount(mask) > kPackedBatch) finish();
    is_taken |= mask;
    size_t count = count_;
    for (const uint32_t corner = block.y * kTileSize + block.x; mask != 0; mask &= mask - 1, ++count) {
      const auto pixel = static_cast<uint32_t>(std::countr_zero(mask));
      primitives_[count] = primitive;
      places_[count] = corner + pixel / 4 * kTileSize + pixel % 4;
    }
    count_ = count;
  }
}

void Gatherer::copy_pixels(size_t buffer, bool is_back) {
  const auto& [tile, stride, pixel_bytes] = buffers_[buffer];
  if (tile) kCopies[pixel_bytes - 1](std::span(places_).first(count_), tile, stride, pixels_[buffer].data(), is_back);
}

void Gatherer::finish() {
  if (count_ == 0) return;
  const size_t padded = align(count_, kPackedPixels);
  std::fill(primitives_.begin() + count_, primitives_.begin() + padded, primitives_[count_ - 1]);
  std::fill(places_.begin() + count_, places_.begin() + padded, places_[count_ - 1]);
  job_->kernels->interpolate({draw_->rules, job_->vertices, primitives_.data(), padded},
                             std::span(inputs_).first(input_count_), *tile_, places_.data(), *scratch_);

  std::array<lp_jit_block, kPackedBatch / kPackedPixels> blocks;
  const auto block_count = static_cast<uint32_t>(padded / kPackedPixels);
  for (uint32_t block = 0; block < block_count; ++block) blocks[block] = {0xffff, 0, 4 * block};
  for (size_t lane = count_; lane < padded; ++lane)
    blocks[block_count - 1].mask ^= uint64_t{1} << pixel_of(lane % kPackedPixels);

  std::array<uint8_t*, PIPE_MAX_COLOR_BUFS + 1> pixels;
  std::array<unsigned, PIPE_MAX_COLOR_BUFS + 1> strides;
  for (size_t i = 0; i < buffers_.size(); ++i) {
    copy_pixels(i, /*is_back=*/false);
    pixels[i] = pixels_[i].data();
    strides[i] = 4 * buffers_[i].pixel_bytes;
  }
  const lp_rast_state* state = draw_->fragment_state;
  const float* inputs = scratch_->inputs.data();
  task_->thread_data.raster_state.viewport_index = task_->thread_data.raster_state.view_index = 0;
  variant_for(*draw_)->jit_function[RAST_EDGE_TEST](
      &state->jit_context, &state->jit_resources, 0, 0, (primitives_[0] & kFacesBack) == 0, inputs, inputs, inputs,
      pixels.data(), pixels.back(), blocks.data(), block_count, &task_->thread_data, strides.data(), strides.back(),
      strides.data(), 0);

  const lp_fragment_shader_variant_key& key = state->variant->key;
  for (size_t i = 0; i < PIPE_MAX_COLOR_BUFS; ++i) copy_pixels(i, /*is_back=*/true);
  if (key.depth.writemask || key.stencil[0].enabled) copy_pixels(PIPE_MAX_COLOR_BUFS, /*is_back=*/true);
  is_taken_.fill(0);
  count_ = 0;
}

}  // namespace rasterpos::mesh
