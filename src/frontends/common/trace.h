// The lines of RASTERPOS_DEBUG=trace.
#pragma once

#include <cstdio>

#include "module/bridge/user_options.h"

namespace rasterpos::frontend {

inline bool is_tracing() { return bridge::options().trace; }

inline void trace(const char* text) { std::fprintf(stderr, "%s%s\n", kTracePrefix, text); }

inline void trace_choice(const char* subject, const char* choice, const char* reason) {
  if (is_tracing()) std::fprintf(stderr, "%s%s: %s, because %s\n", kTracePrefix, subject, choice, reason);
}

}  // namespace rasterpos::frontend
