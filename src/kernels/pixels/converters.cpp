#include "kernels/pixels/converters.h"

namespace rasterpos {
namespace {

// One float is its own plane.
const float* first_plane(const Kernels& kernels, const PixelLayout& layout, const uint8_t* pixels, int count,
                         Planes& planes) {
  if (layout.element == Element::kFloat && layout.channels == 1 && reinterpret_cast<uintptr_t>(pixels) % 4 == 0)
    return reinterpret_cast<const float*>(pixels);
  kernels.load(layout, pixels, count, planes);
  return planes[0].data();
}

}  // namespace

void RunConverter::convert(const PixelRows& pixels, Surface texels) const {
  const int size = layout_.swizzle.pixel_bytes;
  const PixelRows rows = pixels.joined(size, texels.stride == ptrdiff_t{pixels.width} * texel_bytes());
  alignas(32) std::array<uint8_t, kRun * sizeof(Vec4)> swapped;
  for_each_piece({0, 0, rows.width, rows.height}, kRun, 1, [&](const Rect& run) {
    const uint8_t* first = rows.origin + run.y0 * rows.stride + ptrdiff_t{run.x0} * size;
    if (rows.swapped_element != 1) kernels_.swap(first, run.width() * size, rows.swapped_element, swapped.data());
    convert_run(rows.swapped_element != 1 ? swapped.data() : first, run.width(),
                texels.at(run.x0, run.y0, texel_bytes()));
    return true;
  });
}

bool ChannelTransfer::operator==(const ChannelTransfer& other) const {
  return linear == other.linear && clamp == other.clamp && fog == other.fog && std::ranges::equal(map, other.map);
}

float ChannelTransfer::applied_to(float value) const {
  if (linear != Linear{}) value = value * linear.scale + linear.bias;
  if (!map.empty()) value = map[std::lrint(saturate(value) * static_cast<float>(map.size() - 1))];
  if (clamp) value = saturate(value);
  return fog != Linear{} ? value * fog.scale + fog.bias : value;
}

ColorConverter::ColorConverter(const Kernels& kernels, const PixelLayout& layout, const ColorTransfer& transfer,
                               std::optional<ColorOrder> order)
    : RunConverter(kernels, layout, order ? sizeof(uint32_t) : sizeof(Vec4)) {
  only_repacks_ = order && layout.element == Element::kFields && layout.channels >= 3 &&
                  std::ranges::all_of(layout.fields, [](Field field) { return field.bits <= 10; });
  for (int channel = 0; channel < 4; ++channel) {
    const int source = layout.swizzle.source[channel];
    const ChannelTransfer& steps = transfer[channel];
    const uint32_t place = pack_channels(channel == 0, channel == 1, channel == 2, channel == 3, order.value_or(kRgba));
    if (source >= Swizzle::kZero) {
      group_of_[channel] = -1;
      constants_[channel] = steps.applied_to(source == Swizzle::kOne ? 1 : 0);
      constant_word_ |= encode_unorm8(constants_[channel]) * place;
      continue;
    }
    int group = 0;
    while (group < group_count_ && (groups_[group].source != source || groups_[group].transfer != steps)) ++group;
    if (group == group_count_) groups_[group_count_++] = {source, steps};
    groups_[group].places |= place;
    group_of_[channel] = group;
    only_repacks_ = only_repacks_ && steps.linear == Linear{} && steps.map.empty() && steps.fog == Linear{};
  }
}

void ColorConverter::convert_run(const uint8_t* pixels, int count, uint8_t* texels) const {
  if (only_repacks_) {
    std::array<uint32_t, 4> places{};
    for (int i = 0; i < group_count_; ++i) places[groups_[i].source] |= groups_[i].places;
    return kernels_.repack(layout_, pixels, count, places, constant_word_, reinterpret_cast<uint32_t*>(texels));
  }
  alignas(32) Planes planes;
  const Channels channels{first_plane(kernels_, layout_, pixels, count, planes), planes[1].data(), planes[2].data(),
                          planes[3].data()};
  if (texel_bytes() == sizeof(uint32_t)) return make_words(channels, count, reinterpret_cast<uint32_t*>(texels));
  make_floats(channels, count, reinterpret_cast<float*>(texels));
}

// Leaves the bits of an integer buffer's values alone, as those take no step.
const float* ColorConverter::up_to_fog(const float* values, int count, const ChannelTransfer& transfer,
                                       float* buffer) const {
  const bool clamp = transfer.clamp || !transfer.map.empty();
  if (!clamp && transfer.linear == Linear{}) return values;
  kernels_.transform(values, count, transfer.linear, clamp, buffer);
  if (!transfer.map.empty())
    kernels_.map(buffer, count, transfer.map.data(), static_cast<int>(transfer.map.size()), buffer);
  return buffer;
}

void ColorConverter::make_words(const Channels& channels, int count, uint32_t* words) const {
  alignas(32) Plane buffer;
  for (int i = 0; i < group_count_; ++i) {
    const auto& [source, transfer, places] = groups_[i];
    const bool is_linear = transfer.map.empty() && transfer.fog == Linear{};
    kernels_.pack(is_linear ? channels[source] : up_to_fog(channels[source], count, transfer, buffer.data()), count,
                  is_linear ? transfer.linear : transfer.fog, places,
                  i == 0 ? std::optional(constant_word_) : std::nullopt, words);
  }
}

void ColorConverter::make_floats(const Channels& channels, int count, float* colors) const {
  alignas(32) Planes buffers;
  Channels results{};
  for (int channel = 0; channel < 4; ++channel) {
    float* buffer = buffers[channel].data();
    if (group_of_[channel] < 0) {
      std::fill_n(buffer, count, constants_[channel]);
      results[channel] = buffer;
    } else if (channel > 0 && group_of_[channel] == group_of_[channel - 1]) {
      results[channel] = results[channel - 1];
    } else {
      const Group& group = groups_[group_of_[channel]];
      results[channel] = up_to_fog(channels[group.source], count, group.transfer, buffer);
    }
  }
  kernels_.interleave(results, count, colors);
}

void DepthConverter::convert_run(const uint8_t* pixels, int count, uint8_t* texels) const {
  alignas(32) Planes planes;
  kernels_.encode_depths(first_plane(kernels_, layout_, pixels, count, planes), count, transfer_, format_,
                         reinterpret_cast<uint32_t*>(texels));
}

}  // namespace rasterpos
