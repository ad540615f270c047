#include "module/process/guards.h"

#if defined(__x86_64__) || defined(__i386__)

namespace rasterpos {
namespace {

// A tail call could write its arguments back over the caller's variables, which another thread may be using.
template <int Slot>
__attribute__((no_sanitize("address", "undefined"))) long long guard(RASTERPOS_PARAMETERS) {
  called_slot = Slot;
  const volatile long long result = call_guarded(RASTERPOS_ARGUMENTS);
  return result;
}

}  // namespace

_glapi_table* guards() {
  static constinit std::array table = []<int... Slots>(std::integer_sequence<int, Slots...>) {
    return std::array<Function, kSlots>{guard<Slots>...};
  }(std::make_integer_sequence<int, kSlots>());
  return reinterpret_cast<_glapi_table*>(table.data());
}

}  // namespace rasterpos

#endif
