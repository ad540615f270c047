// libOSMesa exports GL's functions too. A program that is linked to it first calls them for its windows as well.
#pragma once

#include "support/exports.h"

#pragma GCC visibility push(hidden)
namespace rasterpos::osmesa {

[[gnu::cold]] Function resolve(Slot& slot, const char* name);

[[gnu::always_inline]] inline Function function_in(Slot& slot, const char* name) {
  const Function function = slot.load(std::memory_order_acquire);
  return function ? function : resolve(slot, name);
}

}  // namespace rasterpos::osmesa
#pragma GCC visibility pop
