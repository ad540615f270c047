// Some programs ask the X server, and not GLX, whether there is OpenGL: Wine through Xlib, and Qt through XCB. We add
// GLX to the answers of a server that has none, as our own GLX needs nothing of it.
#include <X11/Xlib.h>
#include <xcb/glx.h>
#include <xcb/xcbext.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <cstring>
#include <string_view>

#include "loader/xlib/stand_in.h"
#include "xserver/stand_in_glx.h"

using namespace rasterpos::xserver;
using rasterpos::loader::serves_glx;

namespace {

constexpr std::string_view kGlx = "GLX";

constexpr xcb_query_extension_reply_t kStandIn{
    /*response_type=*/1, 0, 0, 0, /*present=*/1, kStandInOpcode, kStandInFirstEvent,
    kStandInFirstError};

// XCB's answer does not say what was asked, so we remember the latest queries for GLX.
class PendingQueries {
 public:
  xcb_query_extension_cookie_t note(xcb_connection_t* connection, std::string_view name,
                                    xcb_query_extension_cookie_t cookie) {
    if (name == kGlx) keys_[next_++ % keys_.size()] = key(connection, cookie);
    return cookie;
  }

  bool take(xcb_connection_t* connection, xcb_query_extension_cookie_t cookie) {
    return std::ranges::any_of(keys_, [&](std::atomic<uint64_t>& slot) {
      uint64_t wanted = key(connection, cookie);
      return slot.compare_exchange_strong(wanted, 0);
    });
  }

 private:
  // The low half of its address tells a connection from the few others.
  static uint64_t key(xcb_connection_t* connection, xcb_query_extension_cookie_t cookie) {
    return uint64_t{reinterpret_cast<uintptr_t>(connection)} << 32 | cookie.sequence;
  }

  std::array<std::atomic<uint64_t>, 16> keys_{};
  std::atomic<unsigned> next_ = 0;
};

constinit PendingQueries queries;

}  // namespace

RASTERPOS_STAND_IN(Bool, XQueryExtension)(Display* display, const char* name, int* opcode, int* first_event,
                                          int* first_error) {
  return RASTERPOS_NEXT(XQueryExtension)(display, name, opcode, first_event, first_error) != False ||
         (name && name == kGlx && serves_glx() && stand_in_for_glx(opcode, first_event, first_error));
}

// XFreeExtensionList frees the array, and one block of names that starts a byte before the first.
RASTERPOS_STAND_IN(char**, XListExtensions)(Display* display, int* count) {
  char** names = RASTERPOS_NEXT(XListExtensions)(display, count);
  if (!names || std::find(names, names + *count, kGlx) != names + *count || !serves_glx()) return names;
  auto** longer = static_cast<char**>(std::realloc(static_cast<void*>(names), (*count + 1) * sizeof(char*)));
  if (!longer) return names;
  longer[(*count)++] = const_cast<char*>(kGlx.data());
  return longer;
}

RASTERPOS_STAND_IN(const xcb_query_extension_reply_t*, xcb_get_extension_data)(xcb_connection_t* connection,
                                                                               xcb_extension_t* extension) {
  const xcb_query_extension_reply_t* answer = RASTERPOS_NEXT(xcb_get_extension_data)(connection, extension);
  return answer && answer->present == 0 && extension->name == kGlx && serves_glx() ? &kStandIn : answer;
}

RASTERPOS_STAND_IN(xcb_query_extension_cookie_t, xcb_query_extension)(xcb_connection_t* connection, uint16_t name_len,
                                                                      const char* name) {
  return queries.note(connection, {name, name_len}, RASTERPOS_NEXT(xcb_query_extension)(connection, name_len, name));
}

RASTERPOS_STAND_IN(xcb_query_extension_cookie_t, xcb_query_extension_unchecked)(xcb_connection_t* connection,
                                                                                uint16_t name_len, const char* name) {
  return queries.note(connection, {name, name_len},
                      RASTERPOS_NEXT(xcb_query_extension_unchecked)(connection, name_len, name));
}

RASTERPOS_STAND_IN(xcb_query_extension_reply_t*, xcb_query_extension_reply)(xcb_connection_t* connection,
                                                                            xcb_query_extension_cookie_t cookie,
                                                                            xcb_generic_error_t** error) {
  xcb_query_extension_reply_t* answer = RASTERPOS_NEXT(xcb_query_extension_reply)(connection, cookie, error);
  if (queries.take(connection, cookie) && answer && answer->present == 0 && serves_glx()) {
    const uint16_t sequence = answer->sequence;
    *answer = kStandIn;
    answer->sequence = sequence;
  }
  return answer;
}

// After the reply come the names, each with its length in the byte before it.
RASTERPOS_STAND_IN(xcb_list_extensions_reply_t*, xcb_list_extensions_reply)(xcb_connection_t* connection,
                                                                            xcb_list_extensions_cookie_t cookie,
                                                                            xcb_generic_error_t** error) {
  xcb_list_extensions_reply_t* answer = RASTERPOS_NEXT(xcb_list_extensions_reply)(connection, cookie, error);
  if (!answer || !serves_glx()) return answer;
  size_t end = sizeof *answer;
  for (int i = 0; i < answer->names_len; ++i) {
    const char* name = reinterpret_cast<char*>(answer) + end;
    const auto length = static_cast<uint8_t>(name[0]);
    if (std::string_view(name + 1, length) == kGlx) return answer;
    end += 1 + length;
  }
  auto* longer =
      static_cast<xcb_list_extensions_reply_t*>(std::realloc(answer, sizeof *answer + 4 * (answer->length + 1UL)));
  if (!longer) return answer;
  std::memcpy(reinterpret_cast<char*>(longer) + end, "\3GLX", 4);  // NOLINT(bugprone-not-null-terminated-result)
  ++longer->names_len;
  ++longer->length;
  return longer;
}

// The version is that of our GLX, whatever the server has. So no request is sent, and the cookie is empty.

RASTERPOS_STAND_IN(xcb_glx_query_version_cookie_t, xcb_glx_query_version)
(xcb_connection_t* connection, uint32_t major, uint32_t minor) {
  if (serves_glx()) return {};
  return RASTERPOS_NEXT(xcb_glx_query_version)(connection, major, minor);
}

RASTERPOS_STAND_IN(xcb_glx_query_version_cookie_t, xcb_glx_query_version_unchecked)
(xcb_connection_t* connection, uint32_t major, uint32_t minor) {
  if (serves_glx()) return {};
  return RASTERPOS_NEXT(xcb_glx_query_version_unchecked)(connection, major, minor);
}

RASTERPOS_STAND_IN(xcb_glx_query_version_reply_t*, xcb_glx_query_version_reply)
(xcb_connection_t* connection, xcb_glx_query_version_cookie_t cookie, xcb_generic_error_t** error) {
  if (cookie.sequence != 0) return RASTERPOS_NEXT(xcb_glx_query_version_reply)(connection, cookie, error);
  if (error) *error = nullptr;
  auto* answer = static_cast<xcb_glx_query_version_reply_t*>(std::malloc(sizeof(xcb_glx_query_version_reply_t)));
  if (answer) *answer = {/*response_type=*/1, 0, 0, 0, /*major_version=*/1, /*minor_version=*/4, {}};
  return answer;
}
