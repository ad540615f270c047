#include "frontends/remote/outbox.h"

#include <sys/uio.h>
#include <xcb/xcbext.h>

#include "module/bridge/traffic.h"

namespace rasterpos::remote {

// A frame may have thousands of requests, and xcb_discard_reply would search all that are still under way.
unsigned send_request(xcb_connection_t* xcb, std::span<std::byte> head, std::span<const std::byte> rest,
                      bool has_reply) {
  // XCB uses the two parts before ours. A part without memory is padding.
  std::array<iovec, 5> parts{{{},
                              {},
                              {head.data(), head.size()},
                              {const_cast<std::byte*>(rest.data()), rest.size()},
                              {nullptr, -(head.size() + rest.size()) % 4}}};
  const xcb_protocol_request_t kind{3, nullptr, static_cast<uint8_t>(head[0]), !has_reply};
  return xcb_send_request(xcb, XCB_REQUEST_CHECKED | (has_reply ? 0 : XCB_REQUEST_DISCARD_REPLY), &parts[2], &kind);
}

Outbox::~Outbox() { bridge::count(traffic_); }

void Outbox::add_bytes(std::span<std::byte> head, std::span<const std::byte> rest) {
  traffic_.bytes += head.size() + rest.size();
  if (xcb_) {
    send_request(xcb_, head, rest, /*has_reply=*/false);
  } else {
    std::vector<std::byte>& whole = waiting_.emplace_back(head.begin(), head.end());
    whole.insert(whole.end(), rest.begin(), rest.end());
  }
}

void Outbox::send_to(xcb_connection_t* xcb) {
  for (std::vector<std::byte>& request : waiting_) send_request(xcb, request, {}, /*has_reply=*/false);
  waiting_.clear();
}

}  // namespace rasterpos::remote
