#include "frontends/glx/config/config_table.h"

#include <algorithm>

namespace rasterpos::glx {
namespace {

constexpr int kIdsPerScreen = 1 << 16;

bool are_alike(const XVisual& a, const XVisual& b) {
  return a.depth == b.depth && a.kind == b.kind && a.masks == b.masks && a.emulated == b.emulated;
}

// The richer of two comes first, here and below.
std::vector<Config> color_choices(const XVisual& visual) {
  using Masks = std::array<uint32_t, 3>;
  const auto choice = [](ColorFormat color, bool slow = false) {
    Config config;
    config.color = color;
    config.slow = slow;
    return config;
  };
  const auto native = [&](ColorFormat color) { return std::vector{choice(color), choice(ColorFormat::kBgra8, true)}; };
  if (visual.masks == Masks{0xf800, 0x7e0, 0x1f}) return native(ColorFormat::kBgr565);
  if (visual.masks == Masks{0x3ff00000, 0xffc00, 0x3ff}) return native(ColorFormat::kBgrx10);
  if (visual.masks == Masks{0x3ff, 0xffc00, 0x3ff00000}) return native(ColorFormat::kRgbx10);
  const bool red_first = visual.masks == Masks{0xff, 0xff00, 0xff0000};
  std::vector choices{choice(red_first ? ColorFormat::kRgba8 : ColorFormat::kBgra8)};
  // A compositor shows the alpha of a window of depth 32.
  if (visual.depth != 32) choices.push_back(choice(red_first ? ColorFormat::kRgbx8 : ColorFormat::kBgrx8));
  return choices;
}

void add_rgba_configs(const XVisual& visual, std::vector<Config>& configs) {
  for (const int samples : {0, 4}) {
    for (Config config : color_choices(visual)) {
      for (const auto& [depth, stencil] : {std::pair{24, 8}, {32, 0}, {24, 0}, {16, 0}, {0, 0}}) {
        for (const int variant : {3, 2, 1, 0}) {
          config.samples = samples;
          config.depth_bits = depth;
          config.stencil_bits = stencil;
          config.double_buffered = (variant & 2) != 0;
          config.accumulates = (variant & 1) != 0;
          // Mesa's accumulation buffer does not work with samples.
          if (samples == 0 || !config.accumulates) configs.push_back(config);
        }
      }
    }
  }
}

void add_index_configs(std::vector<Config>& configs) {
  for (int variant = kIndexConfigs - 1; variant >= 0; --variant) {
    Config& config = configs.emplace_back();
    config.indexed = true;
    config.double_buffered = (variant & 2) != 0;
    config.depth_bits = (variant & 1) * 24;
    config.stencil_bits = (variant & 1) * 8;
  }
}

bool is_usual(const Config& config) { return config.double_buffered && !config.accumulates && config.samples == 0; }

// Configs of one group have one visual. Where there are too few, they are parted by what a program would miss most.
size_t group_of(const std::vector<Config>& configs, size_t index, size_t visuals) {
  constexpr size_t kSharedGroups = 4;
  const Config& config = configs[index];
  const auto usual = static_cast<size_t>(std::ranges::count_if(configs, is_usual));
  if (visuals >= configs.size() || (visuals >= kSharedGroups + usual && is_usual(config))) return kSharedGroups + index;
  const size_t multisampled = config.samples != 0 ? 1 : 0;
  if (visuals < kSharedGroups) return std::min(multisampled, visuals - 1);
  return 2 * multisampled + (config.double_buffered ? 0 : 1);
}

void share_visuals(std::span<const XVisual> visuals, std::vector<Config>& configs) {
  std::vector<size_t> groups;
  std::vector<Config> twins;
  for (size_t i = 0; i < configs.size(); ++i) {
    Config& config = configs[i];
    const size_t group = group_of(configs, i, visuals.size());
    const auto place = static_cast<size_t>(std::ranges::find(groups, group) - groups.begin());
    config.visual = visuals[place];
    if (place < groups.size()) continue;
    groups.push_back(group);
    // GTK takes the visual that another GLX chose on this screen, and then needs a double-buffered config for it.
    if (!config.double_buffered && !config.indexed) twins.emplace_back(config).double_buffered = true;
  }
  configs.insert(configs.end(), twins.begin(), twins.end());
  // A program may pick any visual by itself.
  for (const XVisual& spare : visuals.subspan(groups.size())) {
    configs.push_back(configs.front());
    configs.back().visual = spare;
  }
}

}  // namespace

std::vector<Config> make_configs(int screen, std::span<const XVisual> visuals, TableOptions options) {
  const bool has_true_color = std::ranges::count(visuals, TrueColor, &XVisual::kind) != 0;
  std::vector<Config> table;
  for (auto first = visuals.begin(); first != visuals.end(); ++first) {
    const auto is_alike = [&](const XVisual& other) { return are_alike(*first, other); };
    if (std::any_of(visuals.begin(), first, is_alike)) continue;

    std::vector<Config> configs;
    const bool has_cells = first->depth == 8 && (first->kind == PseudoColor || first->kind == StaticColor);
    if (has_cells && options.with_index_mode) add_index_configs(configs);
    // Through a colormap, RGBA is the last resort.
    if (first->depth >= 8 && (first->has_masks() || (first->depth == 8 && !has_true_color && !first->emulated)))
      add_rgba_configs(*first, configs);
    if (options.always_with_depth) std::erase_if(configs, [](const Config& config) { return config.depth_bits == 0; });
    if (configs.empty()) continue;

    std::vector<XVisual> alike;
    std::ranges::copy_if(visuals, std::back_inserter(alike), is_alike);
    share_visuals(alike, configs);
    table.insert(table.end(), configs.begin(), configs.end());
  }
  for (int id = screen * kIdsPerScreen; Config & config : table) {
    config.id = ++id;
    config.screen = screen;
    config.translucent = config.visual.depth == 32;
  }
  return table;
}

}  // namespace rasterpos::glx
