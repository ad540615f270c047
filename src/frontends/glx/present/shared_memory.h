// Memory that an X server really shares with us. That a server lists MIT-SHM proves nothing: ssh forwards the
// extension, and outside our container another segment may have our segment's number.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

struct xcb_connection_t;

namespace rasterpos::glx {

enum class Sharing : uint8_t { kByDescriptor, kByNumber };

// It starts zeroed.
struct Segment {
  Sharing sharing;
  uint32_t name;
  uint8_t* data;
  size_t bytes;
};

bool lists_shared_memory(xcb_connection_t* connection);
// For a server that lists it. Takes at most one round trip.
std::optional<Segment> share_memory(xcb_connection_t* connection, Sharing sharing, size_t bytes);
// `connection` is null if it is closed.
void release(xcb_connection_t* connection, const Segment& segment);

}  // namespace rasterpos::glx
