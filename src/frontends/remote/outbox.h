// X requests whose errors nobody hears of, counted by their form for --stats.
#pragma once

#include <xcb/xcb.h>

#include <span>
#include <vector>

#include "support/stats.h"

namespace rasterpos::remote {

class Outbox {
 public:
  // Each request goes out at once. Without a connection they wait for send_to().
  explicit Outbox(xcb_connection_t* xcb = nullptr) : xcb_(xcb) {}
  ~Outbox();
  Outbox(const Outbox&) = delete;
  Outbox& operator=(const Outbox&) = delete;

  // `request` is one of XCB's structures, with its major opcode and without its length.
  template <class Request, class Item = uint8_t>
  void add(Form form, Request request, std::span<const Item> items = {}) {
    traffic_.form_bytes[static_cast<size_t>(form)] += sizeof request + items.size_bytes();
    add_bytes(std::as_writable_bytes(std::span(&request, 1)), std::as_bytes(items));
  }
  void send_to(xcb_connection_t* xcb);

  [[nodiscard]] size_t bytes() const { return traffic_.bytes; }
  // It is counted when this goes.
  [[nodiscard]] Traffic& traffic() { return traffic_; }

 private:
  void add_bytes(std::span<std::byte> head, std::span<const std::byte> rest);

  xcb_connection_t* const xcb_;
  std::vector<std::vector<std::byte>> waiting_;
  Traffic traffic_;
};

// For a request that XCB has no function for here. It gives the request's number, and `head` gets its length.
unsigned send_request(xcb_connection_t* xcb, std::span<std::byte> head, std::span<const std::byte> rest,
                      bool has_reply);

}  // namespace rasterpos::remote
