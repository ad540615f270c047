// Keeps a program's float traps from firing inside GL.
//
// Reading the processor's masks takes up to 8 ns, which is more than glVertex does. So a thread is looked at only now
// and then. While its traps are on, it calls Mesa through a table of guards, each of which masks them for one call.
#include <array>
#include <bitset>
#include <cstdio>
#include <optional>

#include "gallium/mesa.h"
#include "rasterpos/process.h"
#include "support/float_traps.h"

extern "C" {
#include "main/dispatch.h"
}

#if defined(__x86_64__) || defined(__i386__)

// A guard does not know its function's parameters. It passes on every register and word of the stack that can hold one.
#ifdef __x86_64__
#define RASTERPOS_PARAMETERS                                                                                        \
  long a, long b, long c, long d, long e, long f, double x0, double x1, double x2, double x3, double x4, double x5, \
      double x6, double x7, Stack stack
#define RASTERPOS_ARGUMENTS a, b, c, d, e, f, x0, x1, x2, x3, x4, x5, x6, x7, stack
#else
#define RASTERPOS_PARAMETERS Stack stack
#define RASTERPOS_ARGUMENTS stack
#endif

namespace rasterpos {
namespace {

struct Stack {
  std::array<long, 96 / sizeof(long)> words;
};
using Function = long long (*)(RASTERPOS_PARAMETERS);
constexpr int kSlots = _gloffset_COUNT;

// The table that the thread would use without the guards.
constinit thread_local _glapi_table* unguarded = nullptr;
constinit thread_local int called_slot = 0;

_glapi_table* guards();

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

// The stack may be read beyond the real arguments, into the caller's variables.
[[gnu::noinline, gnu::no_sanitize_address]] long long call_guarded(RASTERPOS_PARAMETERS) {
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

// A tail call could write its arguments back over the caller's variables, which another thread may be using.
template <int Slot>
[[gnu::no_sanitize("address", "undefined")]] long long guard(RASTERPOS_PARAMETERS) {
  called_slot = Slot;
  const volatile long long result = call_guarded(RASTERPOS_ARGUMENTS);
  return result;
}

_glapi_table* guards() {
  static constinit std::array table = []<int... Slots>(std::integer_sequence<int, Slots...>) {
    return std::array<Function, kSlots>{guard<Slots>...};
  }(std::make_integer_sequence<int, kSlots>());
  return reinterpret_cast<_glapi_table*>(table.data());
}

}  // namespace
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
