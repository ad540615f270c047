#include "launcher/wayland.h"

#include <algorithm>
#include <array>
#include <string_view>

#include "support/options.h"

namespace rasterpos::launcher {
namespace {

struct Toolkit {
  std::string_view library;
  const char* choice;
  OnWayland by_default;
};

constexpr std::array kToolkits{
    Toolkit{"libgtk-3.", "GDK_BACKEND", OnWayland::kYes},
    Toolkit{"libgtk-4.", "GDK_BACKEND", OnWayland::kYes},
    Toolkit{"libQt5Gui.", "QT_QPA_PLATFORM", OnWayland::kPerhaps},
    Toolkit{"libQt6Gui.", "QT_QPA_PLATFORM", OnWayland::kPerhaps},
    Toolkit{"libSDL2-", "SDL_VIDEODRIVER", OnWayland::kPerhaps},
    Toolkit{"libSDL3.", "SDL_VIDEODRIVER", OnWayland::kPerhaps},
};

}  // namespace

OnWayland draws_on_wayland(const Program& program) {
  const auto value_of = [](const char* name) { return std::string_view(variable(name)); };
  const auto links = [&](std::string_view start) {
    return std::ranges::any_of(program.libraries, [&](const std::string& name) { return name.starts_with(start); });
  };
  if (value_of("WAYLAND_DISPLAY").empty() && value_of("WAYLAND_SOCKET").empty()) return OnWayland::kNo;
  const bool has_x = !value_of("DISPLAY").empty();
  for (const Toolkit& toolkit : kToolkits) {
    if (!links(toolkit.library)) continue;
    const std::string_view choice = value_of(toolkit.choice);
    if (choice.starts_with("wayland") || !has_x) return OnWayland::kYes;
    return choice.empty() ? toolkit.by_default : OnWayland::kNo;
  }
  if (links("libwayland-"))
    return has_x && (links("libX11.") || links("libxcb.")) ? OnWayland::kPerhaps : OnWayland::kYes;
  if (program.links_egl && (!has_x || value_of("EGL_PLATFORM") == "wayland")) return OnWayland::kYes;
  return program.links_glx && !program.links_egl && !links("libglfw.") ? OnWayland::kNo : OnWayland::kPerhaps;
}

}  // namespace rasterpos::launcher
