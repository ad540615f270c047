// The visuals of one display, and the configs that they stand for.
#pragma once

#include <deque>
#include <map>
#include <mutex>
#include <span>
#include <vector>

#include "glx/config/config.h"

namespace rasterpos::glx {

// A PseudoColor visual of ours, for a screen that has none. Its windows really have the host.
struct EmulatedVisual {
  Visual visual;
  int screen;
  Visual* host;
  int host_depth;
};

class Visuals {
 public:
  Visuals(Display* display, bool with_index_mode, bool may_emulate);

  // Empty for a screen that does not exist.
  [[nodiscard]] std::span<const Config> configs(int screen) const;
  // The config that a handle of the program's points to, if it is one of ours.
  [[nodiscard]] const Config* find(GLXFBConfig handle) const;
  [[nodiscard]] const Config* meaning_of(VisualID id) const;

  // The program frees it with XFree. For as long as it passes that very pointer, the visual means this config.
  XVisualInfo* describe(const Config& config);
  [[nodiscard]] const Config* meaning_of(const XVisualInfo* info);

  [[nodiscard]] std::optional<XVisual> server_visual(VisualID id) const;
  [[nodiscard]] std::optional<XVisual> true_color_of_depth(int screen, int depth) const;
  [[nodiscard]] const EmulatedVisual* emulated(VisualID id) const;

 private:
  void add_emulated(Display* display, int screen, std::vector<XVisual>& visuals);

  std::map<VisualID, XVisualInfo> infos_;
  std::deque<EmulatedVisual> emulated_;
  std::vector<std::vector<Config>> tables_;
  std::mutex mutex_;
  std::map<const XVisualInfo*, const Config*> described_;
};

}  // namespace rasterpos::glx
