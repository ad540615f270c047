// Images of every format and type under random transfer, against the arithmetic of 8.4.4 and 8.4.5 written out here.
// The profile runs this once for each instruction set.
#include <optional>

#include "harness.h"

namespace harness {
namespace {

struct Type {
  GLenum name;
  int bytes;
  // Of a packed type, in the order of the components.
  std::vector<int> bits = {};
  bool reversed = false;
};

const std::vector<Type> kPlainTypes{{GL_UNSIGNED_BYTE, 1}, {GL_BYTE, 1}, {GL_UNSIGNED_SHORT, 2}, {GL_SHORT, 2},
                                    {GL_UNSIGNED_INT, 4},  {GL_INT, 4},  {GL_HALF_FLOAT, 2},     {GL_FLOAT, 4}};
const std::vector<Type> kPackedTypes{
    {GL_UNSIGNED_BYTE_3_3_2, 1, {3, 3, 2}},           {GL_UNSIGNED_BYTE_2_3_3_REV, 1, {3, 3, 2}, true},
    {GL_UNSIGNED_SHORT_5_6_5, 2, {5, 6, 5}},          {GL_UNSIGNED_SHORT_5_6_5_REV, 2, {5, 6, 5}, true},
    {GL_UNSIGNED_SHORT_4_4_4_4, 2, {4, 4, 4, 4}},     {GL_UNSIGNED_SHORT_4_4_4_4_REV, 2, {4, 4, 4, 4}, true},
    {GL_UNSIGNED_SHORT_5_5_5_1, 2, {5, 5, 5, 1}},     {GL_UNSIGNED_SHORT_1_5_5_5_REV, 2, {5, 5, 5, 1}, true},
    {GL_UNSIGNED_INT_8_8_8_8, 4, {8, 8, 8, 8}},       {GL_UNSIGNED_INT_8_8_8_8_REV, 4, {8, 8, 8, 8}, true},
    {GL_UNSIGNED_INT_10_10_10_2, 4, {10, 10, 10, 2}}, {GL_UNSIGNED_INT_2_10_10_10_REV, 4, {10, 10, 10, 2}, true}};

using Format = std::pair<GLenum, std::string>;
const std::vector<Format> kFormats{{GL_RED, "r"},         {GL_GREEN, "g"},     {GL_BLUE, "b"},
                                   {GL_ALPHA, "a"},       {GL_RG, "rg"},       {GL_RGB, "rgb"},
                                   {GL_BGR, "bgr"},       {GL_RGBA, "rgba"},   {GL_BGRA, "bgra"},
                                   {GL_ABGR_EXT, "abgr"}, {GL_LUMINANCE, "l"}, {GL_LUMINANCE_ALPHA, "la"}};

// Random elements of one type, with the numbers that they stand for.
class Source {
 public:
  Source(Random& random, const Type& type, size_t count) : type_(type), words_(count) {
    const bool swaps = random.one_in(3);
    glPixelStorei(GL_UNPACK_SWAP_BYTES, swaps ? 1 : 0);
    for (uint32_t& word : words_) {
      std::memcpy(&word, random.bytes(4).data(), type.bytes);
      if (type.name == GL_FLOAT) word = std::bit_cast<uint32_t>(random.real(-0.2F, 1.2F));
      if (type.name == GL_HALF_FLOAT) word &= 0xbfff;
      for (int i = 0; i < type.bytes; ++i) bytes_.push_back(word >> 8 * (swaps ? type.bytes - 1 - i : i));
    }
  }

  [[nodiscard]] const void* data() const { return bytes_.data(); }

  [[nodiscard]] int64_t integer(size_t i) const {
    const int unused = 64 - 8 * type_.bytes;
    return is_signed() ? static_cast<int64_t>(uint64_t{words_[i]} << unused) >> unused : int64_t{words_[i]};
  }

  [[nodiscard]] double real(size_t i) const {
    const uint32_t word = words_[i];
    if (type_.name == GL_FLOAT) return std::bit_cast<float>(word);
    if (type_.name == GL_HALF_FLOAT) {
      const int exponent = static_cast<int>(word >> 10 & 31);
      return std::ldexp((word & 1023) + (exponent != 0 ? 1024 : 0), std::max(exponent, 1) - 25) * (word >> 15 ? -1 : 1);
    }
    return std::max(-1.0,
                    static_cast<double>(integer(i)) / (std::ldexp(1, 8 * type_.bytes - (is_signed() ? 1 : 0)) - 1));
  }

  [[nodiscard]] double field(size_t i, size_t component) const {
    int before = 0;
    for (size_t other = 0; other < component; ++other) before += type_.bits[other];
    const int bits = type_.bits[component];
    const uint32_t most = (1U << bits) - 1;
    return static_cast<double>(words_[i] >> (type_.reversed ? before : 8 * type_.bytes - before - bits) & most) / most;
  }

 private:
  [[nodiscard]] bool is_signed() const {
    return type_.name == GL_BYTE || type_.name == GL_SHORT || type_.name == GL_INT;
  }

  Type type_;
  std::vector<uint32_t> words_;
  std::vector<uint8_t> bytes_;
};

class FormatProperty : public GlTest {
 protected:
  // Runs check() in each way that an image can take: queued or at once, direct or shaded, as bytes or as floats, into
  // samples or not.
  template <class Check>
  void in_each_way(Check check) {
    for (const int way : {0, 1, 2, 3, 4, 5, 6}) {
      SCOPED_TRACE(way);
      zoom_ = way >= 4 ? 24 : 1;
      set_enabled(GL_COLOR_SUM, way == 3 || way == 6);
      framebuffer_ =
          make_framebuffer({.width = kWidth * zoom_, .height = kHeight * zoom_, .samples = way == 2 ? 4 : 0});
      std::optional<GeneralPathScope> general;
      if (way == 1 || way == 5) general.emplace();
      glPixelZoom(static_cast<float>(zoom_), static_cast<float>(zoom_));
      check();
    }
  }

  // One result for each source pixel.
  template <class T>
  std::vector<T> draw(GLenum format, const Type& type, const Source& source, GLenum read_format, GLenum read_type) {
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer_);
    glDrawPixels(kWidth, kHeight, format, type.name, source.data());
    // The transfer would apply again.
    glPopAttrib();
    if (get(GL_SAMPLES)[0] > 1) resolve_samples(kWidth, kHeight);
    const auto pixels = read<T>(read_format, read_type, kWidth * zoom_, kHeight * zoom_);
    std::vector<T> result;
    for (size_t i = 0; i < kPixels; ++i) result.push_back(pixels[(i / kWidth * kWidth * zoom_ + i % kWidth) * zoom_]);
    return result;
  }

  std::vector<float> random_map(GLenum name, float most) {
    std::vector<float> map(size_t{1} << random_.between(0, 8));
    for (float& entry : map) entry = most > 1 ? std::floor(random_.real(0, most)) : random_.real(0, most);
    glPixelMapfv(name, static_cast<GLsizei>(map.size()), map.data());
    return map;
  }

  void check_colors(const Format& format, const Type& type) {
    const std::string& letters = format.second;
    const bool is_packed = !type.bits.empty();
    const Source source(random_, type, kPixels * (is_packed ? 1 : letters.size()));
    const bool scales = random_.one_in(2);
    const Floats scale = scales ? random_floats(random_, -1, 2) : Floats{1, 1, 1, 1};
    const Floats bias = scales ? random_floats(random_, -0.3F, 0.5F) : Floats{};
    glPushAttrib(GL_PIXEL_MODE_BIT);
    for (int i = 0; const GLenum name : {GL_RED_SCALE, GL_GREEN_SCALE, GL_BLUE_SCALE, GL_ALPHA_SCALE}) {
      glPixelTransferf(name, scale[i]);
      glPixelTransferf(name + 1, bias[i++]);
    }
    const auto drawn = draw<Floats>(format.first, type, source, GL_RGBA, GL_FLOAT);
    for (size_t i = 0; i < kPixels; ++i) {
      Floats color{0, 0, 0, 1};
      for (size_t k = 0; k < letters.size(); ++k) {
        const auto value = static_cast<float>(is_packed ? source.field(i, k) : source.real(i * letters.size() + k));
        if (letters[k] == 'l') color = {value, value, value, 1};
        if (letters[k] != 'l') color[std::string("rgba").find(letters[k])] = value;
      }
      for (int k = 0; k < 4; ++k) color[k] = std::clamp(color[k] * scale[k] + bias[k], 0.0F, 1.0F);
      ASSERT_THAT(drawn[i], near(color, 0.51F / 255)) << letters << ", type " << std::hex << type.name;
    }
  }

  // Sets a shift and an offset, and gives what they make of an index.
  auto random_arithmetic() {
    const int shift = random_.between(-3, 3);
    const int offset = random_.between(-9, 9);
    glPushAttrib(GL_PIXEL_MODE_BIT);
    glPixelTransferi(GL_INDEX_SHIFT, shift);
    glPixelTransferi(GL_INDEX_OFFSET, offset);
    return [=](int64_t index) { return static_cast<size_t>((shift < 0 ? index >> -shift : index << shift) + offset); };
  }

  static constexpr int kWidth = 43;
  static constexpr int kHeight = 6;
  static constexpr size_t kPixels = size_t{kWidth} * kHeight;
  Random random_{5};
  GLuint framebuffer_ = 0;
  int zoom_ = 1;
};

TEST_F(FormatProperty, Colors) {
  in_each_way([&] {
    for (const Format& format : kFormats) {
      for (const Type& type : kPlainTypes) check_colors(format, type);
      for (const Type& type : kPackedTypes) {
        const bool is_legal = format.first == GL_RGB || format.first == GL_RGBA || format.first == GL_BGRA;
        if (is_legal && type.bits.size() == format.second.size()) check_colors(format, type);
      }
    }
  });
}

TEST_F(FormatProperty, ColorIndices) {
  in_each_way([&] {
    for (const Type& type : std::span(kPlainTypes).first(6)) {
      std::vector<std::vector<float>> maps;
      for (GLenum name = GL_PIXEL_MAP_I_TO_R; name <= GL_PIXEL_MAP_I_TO_A; ++name) maps.push_back(random_map(name, 1));
      const Source source(random_, type, kPixels);
      const auto moved = random_arithmetic();
      const auto drawn = draw<Floats>(GL_COLOR_INDEX, type, source, GL_RGBA, GL_FLOAT);
      for (size_t i = 0; i < 4 * kPixels; ++i) {
        const std::vector<float>& map = maps[i % 4];
        ASSERT_NEAR(drawn[i / 4][i % 4], map[moved(source.integer(i / 4)) % map.size()], 0.51 / 255) << type.name;
      }
    }
  });
}

TEST_F(FormatProperty, StencilIndices) {
  in_each_way([&] {
    for (const Type& type : std::span(kPlainTypes).first(6)) {
      const std::vector<float> map = random_map(GL_PIXEL_MAP_S_TO_S, 256);
      const Source source(random_, type, kPixels);
      const auto moved = random_arithmetic();
      const bool maps = random_.one_in(2);
      glPixelTransferi(GL_MAP_STENCIL, maps ? 1 : 0);
      const auto drawn = draw<GLubyte>(GL_STENCIL_INDEX, type, source, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE);
      for (size_t i = 0; i < kPixels; ++i) {
        const size_t index = moved(source.integer(i));
        ASSERT_EQ(drawn[i], maps ? static_cast<size_t>(map[index % map.size()]) : index % 256) << type.name;
      }
    }
  });
}

TEST_F(FormatProperty, Depths) {
  glEnable(GL_DEPTH_TEST);
  glDepthFunc(GL_ALWAYS);
  in_each_way([&] {
    for (const Type& type : kPlainTypes) {
      const Source source(random_, type, kPixels);
      const Floats transfer = random_.one_in(2) ? random_floats(random_, 0, 0.6F) : Floats{1, 0};
      glPushAttrib(GL_PIXEL_MODE_BIT);
      glPixelTransferf(GL_DEPTH_SCALE, transfer[0]);
      glPixelTransferf(GL_DEPTH_BIAS, transfer[1]);
      const auto drawn = draw<float>(GL_DEPTH_COMPONENT, type, source, GL_DEPTH_COMPONENT, GL_FLOAT);
      for (size_t i = 0; i < kPixels; ++i)
        ASSERT_NEAR(drawn[i], std::clamp(source.real(i) * transfer[0] + transfer[1], 0.0, 1.0), 4e-7) << type.name;
    }
  });
}

}  // namespace
}  // namespace harness
