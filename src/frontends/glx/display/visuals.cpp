#include "frontends/glx/display/visuals.h"

#include <X11/Xlib-xcb.h>

#include <algorithm>
#include <cstddef>
#include <cstring>

#include "frontends/glx/render/loader.h"
#include "support/allocation.h"

namespace rasterpos::glx {
namespace {

// In 64 bits, an XVisualInfo has padding after its class. We mark it there with its config, and a copy takes that
// along.
constexpr size_t kMarkOffset = offsetof(XVisualInfo, c_class) + sizeof(int);
constexpr bool kHasRoomForMark = offsetof(XVisualInfo, red_mask) - kMarkOffset >= sizeof(uint32_t);

constexpr uint32_t kListedMark = 0x9d000000;

uint32_t mark_for(const Config& config) { return 0x9e000000 ^ static_cast<uint32_t>(config.id); }

void set_mark(XVisualInfo& info, uint32_t mark) {
  if (kHasRoomForMark) std::memcpy(reinterpret_cast<char*>(&info) + kMarkOffset, &mark, sizeof mark);
}

uint32_t mark_of(const XVisualInfo& info) {
  uint32_t mark = 0;
  if (kHasRoomForMark) std::memcpy(&mark, reinterpret_cast<const char*>(&info) + kMarkOffset, sizeof mark);
  return mark;
}

XVisual plain(const XVisualInfo& info) {
  XVisual visual{info.visualid, info.depth, info.c_class};
  if (visual.has_masks()) {
    visual.masks = {static_cast<uint32_t>(info.red_mask), static_cast<uint32_t>(info.green_mask),
                    static_cast<uint32_t>(info.blue_mask)};
  }
  return visual;
}

XVisualInfo info_of(Visual* visual, int screen, int depth) {
  return {visual,
          visual->visualid,
          screen,
          depth,
          visual->c_class,
          visual->red_mask,
          visual->green_mask,
          visual->blue_mask,
          visual->map_entries,
          visual->bits_per_rgb};
}

}  // namespace

Visuals::Visuals(Display* display, TableOptions options, bool may_emulate) {
  for (int screen = 0; screen < ScreenCount(display); ++screen) {
    const Screen* facts = ScreenOfDisplay(display, screen);
    std::vector<XVisual> visuals;
    for (const Depth& depth : std::span(facts->depths, facts->ndepths)) {
      for (Visual& visual : std::span(depth.visuals, depth.nvisuals))
        visuals.push_back(plain(infos_[visual.visualid] = info_of(&visual, screen, depth.depth)));
    }
    std::ranges::sort(visuals, {}, [&](const XVisual& visual) {
      return std::tuple(visual.id != facts->root_visual->visualid, visual.depth != facts->root_depth, visual.id);
    });
    const auto has_cells = [](const XVisual& visual) { return visual.kind == PseudoColor && visual.depth == 8; };
    if (options.with_index_mode && may_emulate && std::ranges::none_of(visuals, has_cells))
      add_emulated(display, screen, visuals);
    tables_.push_back(make_configs(screen, visuals, options));
  }
}

void Visuals::add_emulated(Display* display, int screen, std::vector<XVisual>& visuals) {
  const auto host = std::ranges::find(visuals, TrueColor, &XVisual::kind);
  if (host == visuals.end()) return;
  const XVisualInfo& real = infos_[host->id];
  for (int i = 0; i < kIndexConfigs; ++i) {
    // No visual of the server has the number of one of our resources.
    const Visual visual{nullptr, xcb_generate_id(XGetXCBConnection(display)), PseudoColor, 0, 0, 0, 8, 256};
    EmulatedVisual& made = emulated_.emplace_back(EmulatedVisual{visual, screen, real.visual, plain(real)});
    visuals.push_back(plain(infos_[visual.visualid] = info_of(&made.visual, screen, 8)));
    visuals.back().emulated = true;
  }
}

std::span<const Config> Visuals::configs(int screen) const {
  if (static_cast<size_t>(screen) >= tables_.size()) return {};
  return tables_[screen];
}

const Config* Visuals::find(GLXFBConfig handle) const {
  for (const std::vector<Config>& table : tables_) {
    const uintptr_t offset = reinterpret_cast<uintptr_t>(handle) - reinterpret_cast<uintptr_t>(table.data());
    if (offset % sizeof(Config) == 0 && offset / sizeof(Config) < table.size()) return &table[offset / sizeof(Config)];
  }
  return nullptr;
}

void Visuals::note_choice(const Config& config) {
  const std::scoped_lock lock(mutex_);
  Choices& choices = choices_[config.visual.id];
  choices.double_buffered = choices.double_buffered || config.double_buffered;
  choices.samples = std::max(choices.samples, config.samples);
}

const Config* Visuals::meaning_of(VisualID id) const {
  const std::scoped_lock lock(mutex_);
  const auto choices = choices_.find(id);
  const auto serves = [&](const Config& config) {
    return config.visual.id == id &&
           (choices == choices_.end() ||
            (config.double_buffered == choices->second.double_buffered && config.samples == choices->second.samples));
  };
  for (const std::vector<Config>& table : tables_) {
    const auto richest = std::ranges::find_if(table, serves);
    if (richest != table.end()) return &*richest;
  }
  return nullptr;
}

XVisualInfo* Visuals::describe(const Config& config) {
  const auto known = infos_.find(config.visual.id);
  if (known == infos_.end()) return nullptr;
  Allocation<XVisualInfo> info(static_cast<XVisualInfo*>(std::malloc(sizeof(XVisualInfo))));
  if (!info) throw std::bad_alloc();
  *info = known->second;
  set_mark(*info, mark_for(config));
  if (config.indexed) note_indices_given();
  const std::scoped_lock lock(mutex_);
  if (!kHasRoomForMark) described_[info.get()] = &config;
  return info.release();
}

void Visuals::forget_description(XVisualInfo& info, bool is_listed) { set_mark(info, is_listed ? kListedMark : 0); }

void Visuals::offer_back_buffer(XVisualInfo& info) const {
  const Config* usual = mark_of(info) == kListedMark ? meaning_of(info.visualid) : nullptr;
  if (!usual || usual->double_buffered) return;
  const std::span table = configs(usual->screen);
  // Where there are visuals enough, a single-buffered one stays so.
  const auto richest = std::ranges::find(table, info.visualid, [](const Config& config) { return config.visual.id; });
  const auto twin = std::ranges::find_if(table, [&](const Config& config) {
    return config.visual.id == info.visualid && config.double_buffered && config.samples == usual->samples;
  });
  if (richest->double_buffered && twin != table.end()) set_mark(info, mark_for(*twin));
}

const Config* Visuals::meaning_of(const XVisualInfo* info) const {
  if (!info) return nullptr;
  for (const Config& config : configs(info->screen)) {
    if (config.visual.id == info->visualid && mark_for(config) == mark_of(*info)) return &config;
  }
  {
    const std::scoped_lock lock(mutex_);
    const auto described = described_.find(info);
    if (described != described_.end() && described->second->visual.id == info->visualid) return described->second;
  }
  return meaning_of(info->visualid);
}

std::optional<XVisual> Visuals::server_visual(VisualID id) const {
  const auto known = infos_.find(id);
  return known == infos_.end() ? std::nullopt : std::optional(plain(known->second));
}

std::optional<XVisual> Visuals::true_color_of_depth(int screen, int depth) const {
  for (const auto& [id, info] : infos_) {
    if (info.screen == screen && info.depth == depth && info.c_class == TrueColor) return plain(info);
  }
  return std::nullopt;
}

const EmulatedVisual* Visuals::emulated(VisualID id) const {
  const auto found = std::ranges::find(emulated_, id, [](const EmulatedVisual& each) { return each.visual.visualid; });
  return found == emulated_.end() ? nullptr : &*found;
}

const EmulatedVisual* Visuals::emulated_on(int screen) const {
  const auto found = std::ranges::find(emulated_, screen, &EmulatedVisual::screen);
  return found == emulated_.end() ? nullptr : &*found;
}

std::vector<XVisualInfo> Visuals::list_emulated() const {
  std::vector<XVisualInfo> infos;
  const std::scoped_lock lock(mutex_);
  for (const bool was_chosen : {true, false}) {
    for (const EmulatedVisual& each : emulated_) {
      if (choices_.contains(each.visual.visualid) == was_chosen) infos.push_back(infos_.at(each.visual.visualid));
    }
  }
  return infos;
}

void Visuals::note_indices_given() {
  has_given_indices_ = true;
  intercept_xlib(Interception::kIndexVisual);
}

}  // namespace rasterpos::glx
