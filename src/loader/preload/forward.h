// The preload's GL and GLX functions only forward, to our GLX or to whichever library would have had the call.
#pragma once

#include "loader/stub/next_definition.h"

#pragma GCC visibility push(hidden)
namespace rasterpos::preload {

using loader::NextDefinition;

// Generated, with an index for each function.
const char* name_of(int index);
extern NextDefinition glx_route[];
// For a thread without a context of our GLX, which may have one from EGL or OSMesa.
extern NextDefinition other_route[];

[[gnu::tls_model("initial-exec")]] extern constinit thread_local NextDefinition* current_route;

// Never null: a function that nobody has does nothing and returns 0.
[[gnu::cold]] Function resolve(NextDefinition* route, int index, const void* caller);

[[gnu::always_inline]] inline Function function_on(NextDefinition* route, int index) {
  const Function function = route[index].for_all.load(std::memory_order_acquire);
  return function ? function : resolve(route, index, __builtin_return_address(0));
}

}  // namespace rasterpos::preload
#pragma GCC visibility pop
