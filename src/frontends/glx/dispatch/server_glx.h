// What an X server's GLX extension means for Mesa's GLX.
#pragma once

#include "frontends/glx/present/connection.h"

namespace rasterpos::glx {

// Mesa offers only those of the server's configs that llvmpipe has too. This tells whether the server has the one that
// most programs ask for. Its list is a long reply, which a slow link should be spared.
bool has_ordinary_config(const Connection& connection, int screen);

}  // namespace rasterpos::glx
