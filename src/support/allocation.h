// Every allocation of the module asks here first, so that the tests can make each one fail.
#pragma once

#include <cstdlib>
#include <memory>

#ifdef RASTERPOS_FAILING_ALLOCATIONS
// Defined by a test program, if at all.
extern "C" [[gnu::weak, gnu::visibility("default")]] bool rasterpos_test_refuses_allocation();
#endif

namespace rasterpos {

inline bool may_allocate() {
#ifdef RASTERPOS_FAILING_ALLOCATIONS
  if (rasterpos_test_refuses_allocation) return !rasterpos_test_refuses_allocation();
#endif
  return true;
}

// Not operator new: its failure would throw, inside the runtime, even in the nothrow form.
inline void* allocate(size_t bytes) { return may_allocate() ? std::malloc(bytes) : nullptr; }

struct Free {
  void operator()(void* memory) const { std::free(memory); }
};

template <class T>
using Allocation = std::unique_ptr<T, Free>;

}  // namespace rasterpos
