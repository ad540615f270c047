#include "frontends/glx/present/refresh_rate.h"

#include <xcb/randr.h>

#include <algorithm>
#include <span>

namespace rasterpos::glx {

std::optional<double> ask_refresh_rate(const Connection& connection, xcb_window_t root) {
  xcb_connection_t* xcb = connection.xcb();
  const xcb_query_extension_reply_t* randr = xcb_get_extension_data(xcb, &xcb_randr_id);
  if (!randr || randr->present == 0) return std::nullopt;
  const auto resources =
      connection.reply(xcb_randr_get_screen_resources_current_reply, xcb_randr_get_screen_resources_current(xcb, root));
  if (!resources) return std::nullopt;

  std::vector<xcb_randr_get_crtc_info_cookie_t> questions;
  for (const auto crtc : std::span(xcb_randr_get_screen_resources_current_crtcs(resources.get()), resources->num_crtcs))
    questions.push_back(xcb_randr_get_crtc_info(xcb, crtc, resources->config_timestamp));
  const std::span modes(xcb_randr_get_screen_resources_current_modes(resources.get()), resources->num_modes);
  double fastest = 0;
  for (const auto question : questions) {
    const auto monitor = connection.reply(xcb_randr_get_crtc_info_reply, question);
    const auto mode = monitor ? std::ranges::find(modes, monitor->mode, &xcb_randr_mode_info_t::id) : modes.end();
    if (mode != modes.end() && mode->htotal != 0 && mode->vtotal != 0)
      fastest = std::max(fastest, static_cast<double>(mode->dot_clock) / mode->htotal / mode->vtotal);
  }
  // Some servers make their timings up.
  constexpr double kSlowest = 20;
  constexpr double kFastest = 1000;
  return fastest >= kSlowest && fastest <= kFastest ? std::optional(fastest) : std::nullopt;
}

}  // namespace rasterpos::glx
