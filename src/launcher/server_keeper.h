// An X server resets, or ends, when its last client leaves. The launcher's look at it must not cause that.
#pragma once

struct xcb_connection_t;

namespace rasterpos::launcher {

// Closes the connection. If it may be the server's only one, an idle process keeps it open until this one has ended.
void leave_without_reset(xcb_connection_t* connection);

}  // namespace rasterpos::launcher
