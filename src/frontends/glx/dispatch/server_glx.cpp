#include "frontends/glx/dispatch/server_glx.h"

#include <GL/glx.h>
#include <sys/uio.h>
#include <xcb/xcbext.h>

#include <array>

namespace rasterpos::glx {
namespace {

// GetFBConfigs, by hand: only Mesa's GLX needs libxcb-glx, and ours must load without it.
struct ConfigsRequest {
  uint32_t header;
  uint32_t screen;
};
struct ConfigsReply {
  uint32_t header;
  uint32_t length;
  uint32_t configs;
  uint32_t attributes;
  std::array<uint32_t, 4> padding;
};
constexpr uint8_t kGetFbConfigs = 21;

xcb_extension_t extension{"GLX", 0};

bool is_ordinary_config(std::span<const uint32_t> attributes) {
  const auto value = [&](uint32_t name) {
    for (size_t i = 0; i + 1 < attributes.size(); i += 2) {
      if (attributes[i] == name) return attributes[i + 1];
    }
    return 0U;
  };
  const uint32_t green = value(GLX_GREEN_SIZE);
  return value(GLX_VISUAL_ID) != 0 && (green == 6 || green == 8 || green == 10) && value(GLX_DOUBLEBUFFER) != 0 &&
         value(GLX_DEPTH_SIZE) == 24 && value(GLX_STENCIL_SIZE) == 8 && value(GLX_LEVEL) == 0 &&
         value(GLX_STEREO) == 0 && value(GLX_SAMPLES) == 0 &&
         (value(GLX_ACCUM_RED_SIZE) == 0 || value(GLX_ACCUM_RED_SIZE) == 16);
}

}  // namespace

bool has_ordinary_config(const Connection& connection, int screen) {
  const Connection::Lock lock(connection);
  xcb_connection_t* xcb = connection.xcb();
  ConfigsRequest request{0, static_cast<uint32_t>(screen)};
  // xcb uses the two entries before ours.
  std::array<iovec, 3> parts{{{}, {}, {&request, sizeof request}}};
  const xcb_protocol_request_t kind{1, &extension, kGetFbConfigs, 0};
  const unsigned sequence = xcb_send_request(xcb, XCB_REQUEST_CHECKED, &parts[2], &kind);
  const Allocation<ConfigsReply> reply(static_cast<ConfigsReply*>(xcb_wait_for_reply(xcb, sequence, nullptr)));
  if (!reply || reply->attributes == 0) return false;

  const size_t size = size_t{2} * reply->attributes;
  std::span words(reinterpret_cast<const uint32_t*>(reply.get() + 1), reply->length);
  for (; words.size() >= size; words = words.subspan(size)) {
    if (is_ordinary_config(words.first(size))) return true;
  }
  return false;
}

}  // namespace rasterpos::glx
