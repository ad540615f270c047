// The parts of the GLX frontend that need no server.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <set>

#include "frontends/glx/codec/pixel_codec.h"
#include "frontends/glx/config/choose.h"
#include "frontends/glx/config/config_table.h"
#include "kernels/pixels/resolve.h"

namespace rasterpos::glx {
namespace {

using Masks = std::array<uint32_t, 3>;
using Bytes = std::vector<uint8_t>;
constexpr Masks k888{0xff0000, 0xff00, 0xff};

std::vector<Config> table_of(int count, int depth = 24, const Masks& masks = k888, int kind = TrueColor) {
  std::vector<XVisual> visuals;
  for (VisualID id = 1; visuals.size() < static_cast<size_t>(count); ++id) visuals.push_back({id, depth, kind, masks});
  return make_configs(0, visuals, {});
}

std::vector<const Config*> choose(const std::vector<Config>& table, std::vector<int> attributes) {
  attributes.push_back(0);
  return choose_configs(table, attributes.data());
}

TEST(ConfigTable, AVisualMeansAllThatItsConfigsHave) {
  for (const int count : {1, 2, 3, 4, 9, 14, 40, 200}) {
    const std::vector<Config> table = table_of(count);
    std::map<VisualID, Config> meanings;
    std::set<int> ids;
    std::set<std::array<int, 6>> kinds;
    for (const Config& config : table) {
      const Config& meaning = meanings.try_emplace(config.visual.id, config).first->second;
      EXPECT_TRUE(ids.insert(config.id).second);
      // Only the first of a kind is ever the best choice.
      const std::array kind{
          config.value(GLX_ALPHA_SIZE), config.value(GLX_DOUBLEBUFFER),  config.samples, config.depth_bits,
          config.stencil_bits,          config.value(GLX_ACCUM_RED_SIZE)};
      if (!kinds.insert(kind).second) continue;
      for (const int name : {GLX_DOUBLEBUFFER, GLX_ALPHA_SIZE, GLX_STENCIL_SIZE})
        EXPECT_GE(meaning.value(name), config.value(name));
      EXPECT_TRUE(count == 1 || meaning.samples == config.samples);
      EXPECT_TRUE(count < 4 || meaning.double_buffered == config.double_buffered);
      const bool usual = config.double_buffered && !config.accumulates && config.samples == 0;
      EXPECT_TRUE(count < 14 || !usual || meaning.id == config.id);
    }
    EXPECT_EQ(meanings.size(), count);
    EXPECT_EQ(meanings[1].stencil_bits, 8);
  }
}

TEST(ConfigTable, RgbaGoesThroughAColormapOnlyWhereItMust) {
  const XVisual cells{1, 8, PseudoColor};
  const XVisual masks{2, 8, TrueColor, {7, 0x38, 0xc0}};
  EXPECT_EQ(choose(make_configs(0, std::array{cells}, {}), {}).front()->visual.id, 1);
  const std::vector<Config> both = make_configs(0, std::array{cells, masks}, {});
  for (const Config* config : choose(both, {})) EXPECT_EQ(config->visual.id, 2);
  EXPECT_EQ(choose(both, {GLX_RENDER_TYPE, GLX_COLOR_INDEX_BIT}).size(), kIndexConfigs);
}

TEST(Choose, TheLeastThatIsAskedForButTheDeepestDepth) {
  const std::vector<Config> table = table_of(1);
  const auto best = [&](const std::vector<int>& attributes) {
    const Config& config = *choose(table, attributes).at(0);
    return std::array{config.value(GLX_BUFFER_SIZE), config.value(GLX_DOUBLEBUFFER),  config.samples, config.depth_bits,
                      config.stencil_bits,           config.value(GLX_ACCUM_RED_SIZE)};
  };
  EXPECT_THAT(best({}), testing::ElementsAre(24, 0, 0, 0, 0, 0));
  EXPECT_THAT(best({GLX_DEPTH_SIZE, 1, GLX_ALPHA_SIZE, 1}), testing::ElementsAre(32, 0, 0, 32, 0, 0));
  EXPECT_THAT(best({GLX_STENCIL_SIZE, 1, GLX_SAMPLES, 2, GLX_DOUBLEBUFFER, 1}),
              testing::ElementsAre(24, 1, 4, 24, 8, 0));
  EXPECT_THAT(best({GLX_ACCUM_BLUE_SIZE, 1, GLX_LEVEL, -1}), testing::ElementsAre(24, 0, 0, 0, 0, 16));
  EXPECT_THAT(choose(table, {GLX_FBCONFIG_ID, table[7].id, GLX_STEREO, 1}), testing::ElementsAre(&table[7]));
  for (const int name : {GLX_STEREO, GLX_LEVEL, GLX_AUX_BUFFERS}) EXPECT_TRUE(choose(table, {name, 1}).empty());
}

TEST(Choose, ASixteenBitScreenConvertsOnlyIfAskedForMore) {
  const std::vector<Config> table = table_of(1, 16, {0xf800, 0x7e0, 0x1f});
  EXPECT_EQ(choose_visuals(table, std::array{GLX_RGBA, GLX_RED_SIZE, 1, 0}.data(), false).at(0)->color,
            ColorFormat::kBgr565);
  EXPECT_EQ(choose_visuals(table, std::array{GLX_RGBA, GLX_RED_SIZE, 8, 0}.data(), false).at(0)->color,
            ColorFormat::kBgra8);
}

enum class Kind : uint8_t { kNone, kIndex, kRgba };

Kind kind_of_visual(std::vector<int> attributes, std::initializer_list<const char*> functions,
                    TableOptions options = {}) {
  const std::vector<Config> table =
      make_configs(0, std::array{XVisual{1, 24, TrueColor, k888}, XVisual{2, 8, PseudoColor}}, options);
  Imports imports;
  for (const char* function : functions) imports.add(function);
  attributes.push_back(0);
  imports.glx = true;
  const auto request = request_without_rgba(attributes.data());
  const auto chosen = choose_visuals(table, attributes.data(), request && judge(*request, imports).wants_indices);
  return chosen.empty() ? Kind::kNone : chosen[0]->indexed ? Kind::kIndex : Kind::kRgba;
}

TEST(Choose, AnIndexRequestIsMetOrRefusedAndHasNoColourSizes) {
  for (const char* function : {"glIndexi", "glClearIndex", "glutSetColor", "glXGetConfig"}) {
    EXPECT_EQ(kind_of_visual({GLX_DOUBLEBUFFER}, {function}), Kind::kIndex);
    EXPECT_EQ(kind_of_visual({GLX_RED_SIZE, 8, GLX_ALPHA_SIZE, 1}, {function}), Kind::kIndex);
    EXPECT_EQ(kind_of_visual({GLX_BUFFER_SIZE, 12}, {function}), Kind::kNone);
    EXPECT_EQ(kind_of_visual({GLX_ACCUM_RED_SIZE, 1}, {function}), Kind::kNone);
    EXPECT_EQ(kind_of_visual({GLX_RGBA}, {function}), Kind::kRgba);
  }
  EXPECT_EQ(kind_of_visual({}, {"glIndexi"}, {.with_index_mode = false}), Kind::kRgba);
}

TEST(Choose, AProgramThatForgotRgbaIsKnownByItsImportsAndItsWishes) {
  EXPECT_EQ(kind_of_visual({GLX_BUFFER_SIZE, 16}, {"glColor3f", "XStoreColors"}), Kind::kRgba);
  EXPECT_EQ(kind_of_visual({}, {"glClearColor", "XStoreColors"}), Kind::kRgba);
  EXPECT_EQ(kind_of_visual({GLX_BUFFER_SIZE, 8}, {"glClearColor", "XStoreColors"}), Kind::kIndex);
  for (const char* function : {"glBegin", "glXGetProcAddressARB", "dlsym"}) {
    EXPECT_EQ(kind_of_visual({}, {function}), Kind::kRgba);
    EXPECT_EQ(kind_of_visual({GLX_BUFFER_SIZE, 16}, {function}), Kind::kRgba);
    EXPECT_EQ(kind_of_visual({GLX_BUFFER_SIZE, 8}, {function}), Kind::kIndex);
    EXPECT_EQ(kind_of_visual({}, {function, "XStoreColor"}), Kind::kIndex);
  }
}

TEST(Choose, IndexCallsBesideColourCallsNeedCellsOrIndexBits) {
  EXPECT_EQ(kind_of_visual({GLX_DEPTH_SIZE, 16}, {"glColor3f", "glIndexi"}), Kind::kRgba);
  EXPECT_EQ(kind_of_visual({GLX_BUFFER_SIZE, 16}, {"glColor3f", "glIndexi"}), Kind::kRgba);
  EXPECT_EQ(kind_of_visual({GLX_BUFFER_SIZE, 8}, {"glColor3f", "glIndexi"}), Kind::kIndex);
  const auto both = {"glColor3f", "glIndexi", "XStoreColor"};
  EXPECT_EQ(kind_of_visual({GLX_RED_SIZE, 1}, both), Kind::kIndex);
  EXPECT_EQ(kind_of_visual({GLX_BUFFER_SIZE, 8, GLX_RED_SIZE, 8}, both), Kind::kIndex);
  EXPECT_EQ(kind_of_visual({GLX_BUFFER_SIZE, 16}, both), Kind::kNone);
  for (const int name : {GLX_BUFFER_SIZE, GLX_BLUE_SIZE, GLX_ACCUM_RED_SIZE})
    EXPECT_EQ(kind_of_visual({name, name == GLX_BUFFER_SIZE ? 24 : 8}, both), Kind::kRgba);
}

TEST(PixelCodec, EachDepthChannelOrderAndByteOrder) {
  struct Case {
    ImageFormat format;
    Bytes encoded;
    uint32_t decoded;
  };
  constexpr uint32_t kOrange = 0x80ff8400;
  for (const Case& each :
       {Case{{{0, 24, TrueColor, k888}, 4, 4, true}, {0, 0xff, 0x84, 0}, 0xffff8400},
        {{{0, 24, TrueColor, {0xff, 0xff00, 0xff0000}}, 3, 4, false}, {0xff, 0x84, 0}, 0xffff8400},
        {{{0, 32, TrueColor, k888}, 4, 4, true}, {0x80, 0xff, 0x84, 0}, kOrange},
        {{{0, 15, TrueColor, {0x7c00, 0x3e0, 0x1f}}, 2, 4, false}, {0, 0x7e}, 0xffff8400},
        {{{0, 16, DirectColor, {0x1f, 0x7e0, 0xf800}}, 2, 4, true}, {0x04, 0x3f}, 0xffff8600},
        {{{0, 30, TrueColor, {0x3ff00000, 0xffc00, 0x3ff}}, 4, 4, false}, {0, 0x48, 0xf8, 0x3f}, 0xffff8400}}) {
    const PixelCodec codec = PixelCodec::for_colors(ColorFormat::kBgra8, each.format);
    Bytes encoded(each.format.pixel_bytes);
    codec.encode(reinterpret_cast<const uint8_t*>(&kOrange), 0, 0, 1, encoded.data());
    EXPECT_EQ(encoded, each.encoded) << "depth " << each.format.visual.depth;
    uint32_t decoded = 0;
    codec.decode(encoded.data(), 1, reinterpret_cast<uint8_t*>(&decoded));
    EXPECT_EQ(decoded, each.decoded) << "depth " << each.format.visual.depth;
  }
}

TEST(PixelCodec, DitheringKeepsTheMean) {
  const PixelCodec codec = PixelCodec::for_colors(ColorFormat::kBgrx8, {{0, 8, TrueColor, {7, 0x38, 0xc0}}, 1});
  for (uint32_t red = 0; red < 256; red += 15) {
    const std::vector<uint32_t> row(4, red << 16);
    int sum = 0;
    for (int y = 0; y < 4; ++y) {
      Bytes encoded(4);
      codec.encode(reinterpret_cast<const uint8_t*>(row.data()), 0, y, 4, encoded.data());
      for (const uint8_t pixel : encoded) sum += pixel;
    }
    EXPECT_NEAR(sum * 255.0 / (16 * 7), red, 1.2);
  }
}

TEST(Frame, SamplesAreAveragedFieldByField) {
  const auto mean = [](ColorFormat format, std::array<uint32_t, 4> samples) {
    uint32_t result = 0;
    resolve_fields(std::span<const Field>(fields_of(format).data(), 3), bytes_of(format),
                   reinterpret_cast<uint8_t*>(samples.data()), 4, 1, reinterpret_cast<uint8_t*>(&result));
    return result;
  };
  EXPECT_EQ(mean(ColorFormat::kBgr565, {0xf81f, 0xf800, 0xf800, 0x07e0}), 23U << 11 | 16 << 5 | 8);
  EXPECT_EQ(mean(ColorFormat::kBgrx10, {0x3ff003ff, 0x3ff, 0x3ff, 0xffc00}), 256U << 20 | 256 << 10 | 767);
}

}  // namespace
}  // namespace rasterpos::glx
