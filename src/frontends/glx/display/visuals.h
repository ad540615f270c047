// The visuals of one display, and the configs that they stand for.
#pragma once

#include <atomic>
#include <deque>
#include <map>
#include <span>
#include <vector>

#include "frontends/glx/config/config_table.h"
#include "support/forks.h"

namespace rasterpos::glx {

// A PseudoColor visual of ours, for a screen that has none. Its windows really have the host.
struct EmulatedVisual {
  Visual visual;
  int screen;
  Visual* host;
  XVisual host_facts;
};

class Visuals {
 public:
  Visuals(Display* display, TableOptions options, bool may_emulate);

  // Empty for a screen that does not exist.
  [[nodiscard]] std::span<const Config> configs(int screen) const;
  // The config that a handle of the program's points to, if it is one of ours.
  [[nodiscard]] const Config* find(GLXFBConfig handle) const;

  // Where configs share a visual, its number alone cannot say which one a program has in mind.

  // The program frees it with XFree. It means this config, and so does a copy of it.
  XVisualInfo* describe(const Config& config);
  // Has an XVisualInfo that Xlib made mean no more than its number. It is listed unless it was asked for by that.
  static void forget_description(XVisualInfo& info, bool is_listed = false);
  // For a program that asks whether the visual has a back buffer. One that looks through a list is looking for that.
  void offer_back_buffer(XVisualInfo& info) const;
  [[nodiscard]] const Config* meaning_of(const XVisualInfo* info) const;
  // From now on the number of the config's visual means a config that serves this choice too.
  void note_choice(const Config& config);
  // The best config that glXChooseFBConfig has found counts as chosen once the program asks for its visual.
  void note_best(const Config& config) { best_ = &config; }
  [[nodiscard]] bool is_best(const Config& config) const { return best_ == &config; }
  [[nodiscard]] const Config* meaning_of(VisualID id) const;

  [[nodiscard]] std::optional<XVisual> server_visual(VisualID id) const;
  [[nodiscard]] std::optional<XVisual> true_color_of_depth(int screen, int depth) const;
  [[nodiscard]] const EmulatedVisual* emulated(VisualID id) const;
  [[nodiscard]] const EmulatedVisual* emulated_on(int screen) const;
  // Those that glXChooseVisual has given come first, and then the richer.
  [[nodiscard]] std::vector<XVisualInfo> list_emulated() const;

  // Whether the program knows of an index visual, emulated or not.
  [[nodiscard]] bool has_given_indices() const { return has_given_indices_; }
  void note_indices_given();

 private:
  void add_emulated(Display* display, int screen, std::vector<XVisual>& visuals);

  std::map<VisualID, XVisualInfo> infos_;
  std::deque<EmulatedVisual> emulated_;
  std::vector<std::vector<Config>> tables_;
  std::atomic<bool> has_given_indices_ = false;
  std::atomic<const Config*> best_ = nullptr;

  struct Choices {
    bool double_buffered = false;
    int samples = 0;
  };
  mutable ForkSafeMutex mutex_;
  std::map<VisualID, Choices> choices_;
  // Only where an XVisualInfo has no room for a mark.
  std::map<const XVisualInfo*, const Config*> described_;
};

}  // namespace rasterpos::glx
