// Which contexts exist, and which one each thread has.
#pragma once

#include "frontends/osmesa/context.h"

namespace rasterpos::osmesa {

OSMesaContext add_context(std::shared_ptr<Context> context);
// Null for a handle that was never given out, or was destroyed.
std::shared_ptr<Context> find_context(OSMesaContext handle);
// The context lives on while another thread has it.
void destroy_context(OSMesaContext handle);

inline OSMesaContext handle_of(Context* context) { return reinterpret_cast<OSMesaContext>(context); }

// Null if the thread has none, or now has one of GLX or EGL.
Context* current();
[[nodiscard]] bool make_current(std::shared_ptr<Context> context, const Buffer& buffer);
void release_current();

}  // namespace rasterpos::osmesa
