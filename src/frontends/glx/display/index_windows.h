// The picture in an emulated window: which indices it shows, and keeping it in the colours of its colormap.
#pragma once

#include "frontends/glx/display/server.h"
#include "frontends/glx/present/read_back.h"

namespace rasterpos::glx {

// Repaints the windows whose colours have changed. It is for where Xlib would send an XStoreColor to the server.
void show_new_colors(Server& server);

// For glXWaitX: what X has drawn into an emulated window enters the front buffer.
void take_core_drawing(Server& server, Canvas& canvas);

// The rest are used under the connection's lock.

// Has the frames of the window's drawable, if there is one, take the colours of the window's colormap.
void apply_colormap(Server& server, Window name);

// Null if it is no emulated window. Otherwise its picture is up to date, in the colours of its colormap.
std::shared_ptr<EmulatedWindow> settled_window(Server& server, XID name);

// The indices of these pixels, which are those of an area of the window.
IndexImage indices_in(Server& server, Window name, const EmulatedWindow& window, const Rect& area,
                      std::span<const uint32_t> pixels);

// Fetches that part of the area which lies in an emulated window or a wide pixmap.
IndexImage fetch_indices(Server& server, Drawable source, const Rect& area);

// A pixmap of the host's depth and of the image's size, which must not be empty.
std::unique_ptr<ScratchPixmap> make_scratch(Server& server, const EmulatedVisual& visual, const IndexImage& image,
                                            const IndexPixels& pixels);

// Nothing tells us when a window is destroyed. Now and then this asks the server, so call it for each new one.
void forget_destroyed_windows(Server& server);

}  // namespace rasterpos::glx
