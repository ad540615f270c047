// A canvas and a sequence of calls made from arbitrary bytes, for the unit tests and the fuzzer.
#pragma once

#include <span>
#include <vector>

#include "kernels/pixels/writers.h"

namespace model {

std::vector<rasterpos::InstructionSet> usable_instruction_sets();

// Whether the queue, the immediate path and the writers give what the reference gives.
bool agrees_with_reference(std::span<const uint8_t> bytes, rasterpos::InstructionSet set, int threads);

}  // namespace model
