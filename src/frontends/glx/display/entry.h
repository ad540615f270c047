// The boundary between a program's call and our C++.
#pragma once

#include <X11/Xproto.h>
// After it, as it needs its types.
#include <GL/glxproto.h>

#include "frontends/glx/display/server.h"
#include "support/exports.h"

namespace rasterpos::glx {

// Runs body(server). If that throws, the program's handler gets the X error, and the result is zero.
template <class Body>
auto entry(Display* display, int request, Body body) {
  using Result = decltype(body(std::declval<Server&>()));
  if (!display) return Result();
  std::shared_ptr<Connection> connection;
  Error failure(BadAlloc);
  try {
    const std::shared_ptr<Server> server = Server::of(display);
    connection = server->connection;
    return body(*server);
  } catch (const Error& error) {
    failure = error;
  } catch (const std::exception&) {  // NOLINT(bugprone-empty-catch): memory or threads ran out, as `failure` says
  }
  if (connection) connection->raise(failure, request);
  return Result();
}

}  // namespace rasterpos::glx
