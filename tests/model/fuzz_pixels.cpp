// The libFuzzer target: unpacking, placement and the writers against the reference.
#include <cstdlib>

#include "model/scenario.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  static const auto kSets = model::usable_instruction_sets();
  if (size == 0) return 0;
  if (!model::agrees_with_reference({data + 1, size - 1}, kSets[data[0] % kSets.size()], 0)) std::abort();
  return 0;
}
