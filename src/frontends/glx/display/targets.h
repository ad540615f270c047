// Finds and makes the drawables of a display's windows and pixmaps. Errors are thrown.
#pragma once

#include "frontends/glx/display/server.h"

namespace rasterpos::glx {

// Null if no connection to the server has one of this name.
std::shared_ptr<Canvas> known_drawable(Server& server, GLXDrawable name);

// A bare X window gets a drawable at its first use: with the config of the context, if there is one.
std::shared_ptr<Canvas> drawable_for(Server& server, GLXDrawable name, const std::optional<Config>& config = {});

std::shared_ptr<Canvas> make_window(Server& server, Window window, const Config& config);
// `colormap` is for a visual without masks, and may be None.
std::shared_ptr<Canvas> make_pixmap(Server& server, Pixmap pixmap, const Config& config, Colormap colormap);
// The name is that of a pixmap of one pixel, so the server hands it out to nothing else.
GLXDrawable give_name(Server& server, const std::shared_ptr<Canvas>& drawable);
// For a name from give_name(), on any connection to the same server.
void free_name(Server& server, GLXDrawable name);

}  // namespace rasterpos::glx
