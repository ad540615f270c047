// Keeps a program's float traps from firing inside GL.
//
// Reading the processor's masks takes up to 8 ns, which is more than glVertex does. So a thread is looked at only now
// and then. While its traps are on, it calls Mesa through a table of guards, each of which masks them for one call.
#include <array>
#include <bitset>
#include <cstdio>
#include <optional>

#include "module/process/guards.h"
#include "rasterpos/process.h"
#include "support/float_traps.h"

#if defined(__x86_64__) || defined(__i386__)

namespace rasterpos {
namespace {

// The table that the thread would use without the guards.
constinit thread_local _glapi_table* unguarded = nullptr;

// The usual calls for each vertex only store their values, and need no masks.
bool only_stores(int slot) {
  static const std::bitset<kSlots> slots = [] {
    std::bitset<kSlots> found;
    for (const char* stem : {"Vertex2", "Vertex3", "Vertex4", "Normal3", "Color3", "Color4", "TexCoord2"}) {
      for (const char* type : {"f", "fv", "i", "iv", "ub", "ubv"}) {
        std::array<char, 32> name{};
        std::snprintf(name.data(), name.size(), "gl%s%s", stem, type);
        if (const int offset = _mesa_glapi_get_proc_offset(name.data()); offset >= 0) found[offset] = true;
      }
    }
    return found;
  }();
  return slots[slot];
}

}  // namespace

constinit thread_local int called_slot = 0;

// The stack may be read beyond the real arguments, into the caller's variables.
[[gnu::no_sanitize_address]] long long call_guarded(RASTERPOS_PARAMETERS) {
  const int slot = called_slot;
  _mesa_glapi_set_dispatch(unguarded);
  std::optional<MaskedTraps> masked;
  if (!only_stores(slot)) masked.emplace();
  const long long result = reinterpret_cast<Function*>(unguarded)[slot](RASTERPOS_ARGUMENTS);
  if (!masked || masked->were_on()) {
    // glBegin and glNewList change the table.
    unguarded = GET_DISPATCH();
    _mesa_glapi_set_dispatch(guards());
  }
  return result;
}

}  // namespace rasterpos

void rasterpos_watch_float_traps() {
  using namespace rasterpos;
  if (!MaskedTraps().were_on() || GET_DISPATCH() == guards()) return;
  unguarded = GET_DISPATCH();
  _mesa_glapi_set_dispatch(guards());
}

#else

void rasterpos_watch_float_traps() {}

#endif
