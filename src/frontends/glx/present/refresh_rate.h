#pragma once

#include "frontends/glx/present/connection.h"

namespace rasterpos::glx {

// That of the screen's fastest monitor. Empty if the server knows none, as virtual ones do not. Under the lock.
std::optional<double> ask_refresh_rate(const Connection& connection, xcb_window_t root);

}  // namespace rasterpos::glx
