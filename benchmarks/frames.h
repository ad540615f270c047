// Frames of the geometry that old programs draw around their labels.
#pragma once

#include "workloads.h"

namespace benchmark {

// Their names start with "frame-".
std::vector<Workload> frame_workloads();

}  // namespace benchmark
