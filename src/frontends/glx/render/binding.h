// What is current in each thread (GLX 1.4, 3.3.7).
#pragma once

#include "frontends/glx/render/context.h"

namespace rasterpos::glx {

// It keeps its parts alive, so each may be destroyed while it is current.
struct Binding {
  Display* display = nullptr;
  std::shared_ptr<Context> context;
  GLXDrawable draw_id = None;
  GLXDrawable read_id = None;
  std::shared_ptr<Canvas> draw;
  std::shared_ptr<Canvas> read;
};

// Empty if the thread has no context.
const Binding& current();
// After an error the old binding holds.
void make_current(Binding next);
void release_current();

}  // namespace rasterpos::glx
