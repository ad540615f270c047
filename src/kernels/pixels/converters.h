// Source pixels of any layout to texels, through pixel transfer (8.4.5). Any thread may use a converter.
#pragma once

#include <optional>
#include <span>

#include "kernels/pixels/fragment_ops.h"
#include "kernels/pixels/kernels.h"

namespace rasterpos {

// Cuts rows into runs, and swaps their bytes.
class RunConverter : public Converter {
 public:
  RunConverter(const Kernels& kernels, const PixelLayout& layout, int texel_bytes)
      : Converter(texel_bytes), kernels_(kernels), layout_(layout) {}
  void convert(const PixelRows& pixels, Surface texels) const final;

 protected:
  ~RunConverter() = default;
  virtual void convert_run(const uint8_t* pixels, int count, uint8_t* texels) const = 0;

  const Kernels& kernels_;
  PixelLayout layout_;
};

// What is done to one channel of a colour, in this order.
struct ChannelTransfer {
  Linear linear;
  std::span<const float> map;
  // Words are always clamped.
  bool clamp = false;
  // Only for words.
  Linear fog;

  bool operator==(const ChannelTransfer& other) const;
  [[nodiscard]] float applied_to(float value) const;
};

// In RGBA order.
using ColorTransfer = std::array<ChannelTransfer, 4>;

// To colour words in the given order, or without one to four floats.
class ColorConverter final : public RunConverter {
 public:
  ColorConverter(const Kernels& kernels, const PixelLayout& layout, const ColorTransfer& transfer,
                 std::optional<ColorOrder> order);

 private:
  // The channels of the result that are the same function of one stored channel, such as those of a grey.
  struct Group {
    int source = 0;
    ChannelTransfer transfer;
    uint32_t places = 0;
  };

  void convert_run(const uint8_t* pixels, int count, uint8_t* texels) const override;
  const float* up_to_fog(const float* values, int count, const ChannelTransfer& transfer, float* buffer) const;
  void make_words(const Channels& channels, int count, uint32_t* words) const;
  void make_floats(const Channels& channels, int count, float* colors) const;

  std::array<Group, 4> groups_;
  int group_count_ = 0;
  // For each channel its group, or -1 and its constant value.
  std::array<int, 4> group_of_{};
  Vec4 constants_{};
  uint32_t constant_word_ = 0;
  bool only_repacks_ = false;
};

// Colour or stencil indices, through a table of words or of four floats.
template <class Texel>
class IndexConverter final : public RunConverter {
 public:
  // `texel_of` gets the low byte of an index that is shifted and offset.
  template <class TexelOf>
  IndexConverter(const Kernels& kernels, const PixelLayout& layout, IndexArithmetic arithmetic, TexelOf texel_of)
      : RunConverter(kernels, layout, sizeof(Texel)), arithmetic_(arithmetic) {
    for (unsigned index = 0; index < table_.size(); ++index)
      table_[index] = texel_of(takes_plain_bytes() ? arithmetic.applied_to(index) : index);
  }

 private:
  [[nodiscard]] bool takes_plain_bytes() const {
    return layout_.element == Element::kUnsigned8 && layout_.swizzle.pixel_bytes == 1;
  }

  void convert_run(const uint8_t* pixels, int count, uint8_t* texels) const override {
    std::array<uint8_t, kRun> loaded;
    if (!takes_plain_bytes()) kernels_.load_indices(layout_, pixels, count, arithmetic_, loaded.data());
    const uint8_t* indices = takes_plain_bytes() ? pixels : loaded.data();
    auto* out = reinterpret_cast<Texel*>(texels);
    if constexpr (std::is_same_v<Texel, uint32_t>) {
      kernels_.look_up(indices, count, table_.data(), out);
    } else {
      for (int x = 0; x < count; ++x) out[x] = table_[indices[x]];
    }
  }

  IndexArithmetic arithmetic_;
  std::array<Texel, 256> table_;
};

// To the words of a depth buffer.
class DepthConverter final : public RunConverter {
 public:
  DepthConverter(const Kernels& kernels, const PixelLayout& layout, Linear transfer, DepthFormat format)
      : RunConverter(kernels, layout, sizeof(uint32_t)), transfer_(transfer), format_(format) {}

 private:
  void convert_run(const uint8_t* pixels, int count, uint8_t* texels) const override;

  Linear transfer_;
  DepthFormat format_;
};

}  // namespace rasterpos
